namespace FixPipe.Steps.Neurons.Synchrony;

/// <summary>A pair at one of the eye positions, by its index.</summary>
internal readonly record struct PairAt(UnitPair Pair, int Position);

/// <summary>The key columns of tables that have a row for each pair and eye position.</summary>
internal sealed class PairLabels(string[] units, double[] positions, Column? depths)
{
    private readonly string[] positionTexts = Array.ConvertAll(positions, Number.Exact);
    private readonly Dictionary<UnitPair, string> distances = [];

    public static Field Position { get; } = Field.ForKey("position") with { Label = "Eye position", Unit = "deg" };

    public static Field Distance { get; } = Field.ForKey("distance") with { Label = "Distance" };

    /// <summary>The depth of each of the population's units, missing and with a warning where the table has none.</summary>
    public static Column Depths(Population population, Table table, StepContext context)
    {
        var (names, depth) = (table[SpikeTrains.UnitKey.Name].Texts, table["depth"].Field);
        var known = names.Zip(table.Numbers(depth.Name)).Where(row => double.IsFinite(row.Second)).Distinct()
            .ToLookup(row => row.First, row => row.Second);
        return depth.Of([.. population.Units.Select((name, unit) =>
        {
            if (!known.Contains(name))
            {
                context.Warn("The table of units has no depth for this unit, so its pairs have no distance.", population.KeysOf(unit));
            }

            return known[name].Count() <= 1 ? known[name].FirstOrDefault(double.NaN)
                : throw new StepException($"The table of units gives unit {name} several depths. "
                    + "Name the columns that tell its rows apart in the table's keys.");
        })]);
    }

    public List<Column> Columns(IReadOnlyList<PairAt> rows)
    {
        List<Column> columns = [.. UnitPair.Columns([.. rows.Select(row => row.Pair)], units)];
        columns.Add(Position.Of([.. rows.Select(row => positionTexts[row.Position])]));
        if (depths is not null)
        {
            columns.Add((Distance with { Unit = depths.Field.Unit }).Of([.. rows.Select(row => DistanceOf(row.Pair, depths.Numbers))]));
        }

        return columns;
    }

    // Rounded, so that equal distances are one key whatever the last bits of the depths.
    private string DistanceOf(UnitPair pair, double[] depth) =>
        distances.TryGetValue(pair, out var known) ? known : distances[pair] = Number.Short(Math.Abs(depth[pair.A] - depth[pair.B]), 9);
}
