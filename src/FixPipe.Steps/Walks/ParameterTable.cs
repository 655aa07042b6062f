using FixPipe.Steps.Signal;
using FixPipe.Steps.Walks.Lattice;

namespace FixPipe.Steps.Walks;

/// <summary>A step's <c>parameters</c>: a fit's summary with a row for each parameter, or draws with a column for each.</summary>
internal sealed class ParameterTable
{
    private readonly SawStep step;
    private readonly Table table;

    public ParameterTable(SawStep step, Reference? input, double rate, StepContext context)
    {
        table = input is null ? new Table() : context.One<Table>(input);
        this.step = step with { Variant = step.Variant ?? FittedVariant(table) };
        List<string> changed = [];
        foreach (var (field, value) in SawStep.SettingFields.Zip(step.Settings(rate)))
        {
            // Only a rate can differ by a clock's error.
            bool Same(double other) => field.Unit == "Hz" ? Sampling.Agree(other, value) : Math.Abs(other - value) <= 1e-6 * value;
            if (table.Find(field.Name)?.Numbers is [var fitted, ..] && !double.IsNaN(fitted) && !Same(fitted))
            {
                changed.Add($"{field.Name} was {Number.Short(fitted)} and is {Number.Short(value)} here");
            }
        }

        if (changed.Count > 0)
        {
            context.Warn($"The parameters were fitted under other settings, on which their meaning depends: {Prose.List(changed)}. "
                + "Use the same in both steps.");
        }
    }

    /// <summary>The keys that tell a fit's rows apart, and not one fit from another.</summary>
    public static IReadOnlyList<string> OwnKeys { get; } = [SawParameter.Key.Name, FitTables.Chain.Name];

    public IEnumerable<SawParameter> Used => step.Used;

    public SawModel Mean => step.Model(parameter => Descriptive.Mean(Values(parameter)));

    /// <summary>The model with the parameters of one row, drawn at random.</summary>
    public SawModel Draw(RandomStream random)
    {
        var share = random.Uniform();
        double Pick(double[] values) => values[(int)(share * values.Length)];
        return step.Model(parameter => Pick(Values(parameter)));
    }

    private static SawVariant FittedVariant(Table table)
    {
        var known = Enum.GetValues<SawVariant>().ToDictionary(variant => variant.Name(), StringComparer.OrdinalIgnoreCase);
        var named = (table.Find(FitTables.Variant.Name)?.Texts ?? []).Where(name => name.Length > 0).Distinct(known.Comparer).ToList();
        return named switch
        {
            [] => SawVariant.Saw,
            [var only] when known.TryGetValue(only, out var variant) => variant,
            _ => throw new StepException($"{FitTables.Variant.Name} in parameters is {Prose.List(named)}, but must be just one of "
                + $"{Prose.List(known.Keys, "or")}. Mend the table, or set variant."),
        };
    }

    private double[] Values(SawParameter parameter)
    {
        var names = table.Find(SawParameter.Key.Name)?.Texts;
        double[] values = names is not null ? [.. table.Numbers("mean").Where((_, row) => names[row] == parameter.Name)]
            : table.Find(parameter.Name) is null ? []
            : table.Numbers(parameter.Name);
        if (values.Length == 0)
        {
            throw new StepException(
                $"parameters holds no {parameter.Name}, which the variant {step.Variant?.Name()} needs. Write its value, or choose a variant without it.");
        }

        if (names is not null && values.Length > 1)
        {
            throw new StepException($"parameters has {values.Length} rows for {parameter.Name}. Tell them apart by a key, "
                + "or average them with table.summarize.");
        }

        return Array.FindIndex(values, value => !parameter.Range.Contains(value)) is var wrong and >= 0
            ? throw new StepException(
                $"{parameter.Name} is {(double.IsNaN(values[wrong]) ? "empty" : Number.Short(values[wrong]))} in parameters, but must be {parameter.Allowed}.")
            : values;
    }
}
