namespace FixPipe.Engine;

/// <summary>Has a step check its formulas, and finds the line and column of each mistake.</summary>
internal static class FormulaCheck
{
    /// <summary>The step's outputs, with the units that its formulas give.</summary>
    public static IReadOnlyList<Output> Run(StepDefinition step, IReadOnlyList<Output> outputs, Func<Reference, Shape?> shapeOf, Mistakes mistakes)
    {
        if (!step.Whole || step.Step is not IHasFormulas own)
        {
            return outputs;
        }

        KnownFields Known(Reference input) => shapeOf(input) is { } shape ? new(shape.Kind, shape.Fields, shape.MayHave) : new(Kind.Any, [], _ => true);
        IReadOnlyList<Field> Check(IHasFormulas variant, string swept = "", int index = 0) => variant.CheckFormulas(Known, mistake =>
            mistakes.Add(PlaceOf(step, mistake, mistake.Parameter == swept ? index : 0), mistake.Message));

        foreach (var (parameter, values) in step.Sweep)
        {
            for (var i = 1; i < values.Count; i++)
            {
                var variant = step.Step with { };
                parameter.Set(variant, values[i]);
                Check((IHasFormulas)variant, parameter.Name, i);
            }
        }

        return [outputs[0] with { Fields = Check(own) }, .. outputs.Skip(1)];
    }

    private static Place PlaceOf(StepDefinition step, FormulaMistake mistake, int swept)
    {
        var node = step.Node[mistake.Parameter] ?? (step.Node["sweep"] as Mapping)?[mistake.Parameter] ?? step.Node;
        node = node is Sequence values ? values.Items[swept] : node;
        node = (node as Mapping)?.Entries.FirstOrDefault(entry => entry.Name == mistake.Entry)?.Value ?? node;

        // Params, escapes and folded lines shift the characters. The message quotes the part at fault in any case.
        return node is Scalar { Template: null, Place: { Line: > 0, Span: { } span } place } formula
            && (formula.Quoted ? 1 : 0) is var quote && span.End.Value - span.Start.Value == formula.Text.Length + (2 * quote)
            ? place with { Column = place.Column + quote + mistake.Offset }
            : node.Place;
    }
}
