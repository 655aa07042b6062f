namespace FixPipe.Steps.Statistics;

/// <summary>The figure that a paper prints for a test: the data that were tested, in a panel for each group, with the outcome marked.</summary>
internal sealed class TestPlot(StepResult result, Reference from, string? along)
{
    /// <summary>The rows to draw; at first the whole input.</summary>
    public Table Data { get; set; } = along is null ? result.Input(from).Table : Rows.OnOneGrid(result.Input(from).Table, along);

    /// <summary>The keys whose values were tested apart.</summary>
    public string[] Groups => [.. result.Main.Table.Columns.Where(c => c.Field.IsKey && Data.Find(c.Name) is { Field.IsKey: true }).Select(c => c.Name)];

    /// <summary>Means of the column for each value of the factors, as curves if the test went along one.</summary>
    public Figure Means(string column, IReadOnlyList<string> factors, bool paired, string? subject = null)
    {
        string[] names = [.. factors.Select(name => Data[name].Name)], groups = Groups;
        subject ??= Subjects.In(Data) is { } found && Subjects.Count(found) > 1 ? found.Name : null;

        // Within one subject, the other keys tell which rows make a pair or a curve.
        string[] units = subject is not null && !names.Contains(subject) && !groups.Contains(subject) ? [subject]
            : paired || along is not null
                ? [.. Data.Columns.Where(c => c.Field.IsKey && Subjects.Count(c) > 1).Select(c => c.Name).Except([.. names, .. groups])]
            : [];
        MeanPlot plot = along is null
            ? new ConditionPlot(Data, names.FirstOrDefault(), column) { Colours = [.. names.Skip(1).Take(1)], Panels = [.. groups, .. names.Skip(2)] }
            : new MeanCurves(Data, along, column) { Colours = [.. names.Take(2)], Panels = [.. groups, .. names.Skip(2)] };
        return (plot with { Units = units }).Draw();
    }

    /// <summary>Adds the brackets of a test of two samples, or the bars beneath curves.</summary>
    public Figure Marked(Figure figure, string? between)
    {
        var isCurve = along is not null && result.Main.Table.GroupBy(field => field.IsKey).Any(group => group.Table.RowCount > 1);
        return isCurve || (along is null && between is not null) ? TestMarks.On(figure, result, between) : figure;
    }

    /// <summary>One column of the result along the curve.</summary>
    public Figure Course(string axis, Field column) => Plot.Curves(result.Main.Table, result.Main.Table[axis].Field, column);
}
