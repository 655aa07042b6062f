namespace FixPipe.Steps.Statistics;

/// <summary>Takes the numbers that a test or fit needs from its group's rows.</summary>
internal static class Rows
{
    private static readonly string[] NamesOfDirections = ["direction", "angle", "theta", "phi", "dir"];

    /// <summary>The rows with a finite number in each of the columns. The others are recorded as left out.</summary>
    public static Table Complete(StepContext context, Table table, params string[] columns)
    {
        var complete = Finite(table, columns);
        if (table.RowCount - complete.RowCount is > 0 and var lost)
        {
            context.Exclude($"Left out {lost} of {Prose.Count(table.RowCount, "row")}, without a finite {Prose.List(columns)}.");
        }

        return complete;
    }

    /// <summary>The rows with a finite number in each of the columns.</summary>
    public static Table Finite(Table table, IEnumerable<string> columns)
    {
        double[][] numbers = [.. columns.Select(name => table.Numbers(name))];
        return table.Where(row => Array.TrueForAll(numbers, column => double.IsFinite(column[row])));
    }

    /// <summary>The rows with a value of each of the keys. The others are recorded as left out.</summary>
    public static Table Labelled(StepContext context, Table table, params IReadOnlyList<string> keys)
    {
        Column[] labels = [.. keys.Select(name => table[name])];
        var labelled = table.Where(row => Array.TrueForAll(labels, column => column.Texts[row].Length > 0));
        if (table.RowCount - labelled.RowCount is > 0 and var lost)
        {
            context.Exclude($"Left out {Prose.Count(lost, "row")} without a {Prose.List(keys, "or")}.");
        }

        return labelled;
    }

    /// <summary>The table with equal values of the column wherever curves differ in it by clock error alone.</summary>
    public static Table OnOneGrid(Table table, string along) => table.With(CommonGrid.Of(table, table[along]));

    /// <summary>The task's table, or its events with their measures.</summary>
    public static Table Of(StepContext context, Reference input) => new Result(Kind.Table, context.Items(input), []).Table;

    /// <summary>What places a point of a curve: its value, and for a bin of time also its centre, at which figures draw it.</summary>
    public static Field[] PlaceFields(string? along) =>
        along is null ? [] : along == "time" ? [new(along, along), new(Plot.Centre, "Centre of the bin", "s")] : [new(along, along)];

    /// <summary>Those of <see cref="PlaceFields"/> that the table has, at these rows.</summary>
    public static IEnumerable<Column> Places(Table table, string? along, int[] rows) =>
        PlaceFields(along).Select(field => table.Find(field.Name)).OfType<Column>().Select(column => column.Take(rows));

    /// <summary>The rows at each value of a column, in rising order of the values.</summary>
    public static int[][] Along(Column along) => along.Field.IsKey
        ? throw new StepException($"along takes a column, and {along.Name} is a key. To keep it apart, name it in by.")
        : [.. Enumerable.Range(0, along.Count).GroupBy(row => along.Texts[row]).OrderBy(g => along.Numbers[g.First()]).Select(g => g.ToArray())];

    /// <summary>The values of a key. Those of a stack or sweep keep the order written; others are sorted, so that all groups agree.</summary>
    public static string[] Levels(Column key)
    {
        var levels = key.Texts.Where(text => text.Length > 0).Distinct();
        return [.. key.Field.Role == KeyRole.Distinct ? levels : levels.Order(NaturalOrder.Instance)];
    }

    /// <summary>The warning for a column that by its name and range holds directions, but came from a file or script that did not say so.</summary>
    public static string? UnmarkedDirection(Column column)
    {
        var words = column.Name.ToLowerInvariant().Split(['_', ' ', '.']);
        if (column.IsText || column.Field is { IsCircular: true } or { Unit: not ("" or "deg") } || !words.Intersect(NamesOfDirections).Any())
        {
            return null;
        }

        var values = Descriptive.Present(column.Numbers);
        return values.Length > 0 && values.Min() >= -180 && values.Max() <= 360 && values.Max() - values.Min() > 270
            ? $"{column.Name} looks like a direction, but was taken as a plain number, so that 179 and −179 deg average to 0. "
                + $"Write directions: [{column.Name}] in the step that reads it, or rename it if it is none."
            : null;
    }

    /// <summary>Whether values differ by more than the rounding of numbers of that size.</summary>
    public static bool Vary(double[] values, double size = 0) =>
        values.Length > 1 && values.Max() - values.Min() > 1e-14 * Math.Max(size, values.Max(Math.Abs));
}
