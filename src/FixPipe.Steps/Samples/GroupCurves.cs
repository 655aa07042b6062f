namespace FixPipe.Steps.Samples;

internal static class GroupCurves
{
    private const string Subject = "subject";

    /// <summary>The mean curve of each condition with a band over subjects, or the curves themselves if there is one subject.</summary>
    public static Figure Of(Table table, Field x, Field y)
    {
        if (table.Find(Subject) is not { Field.IsKey: true } subjects || subjects.Texts.Distinct().Count() < 2)
        {
            return Plot.Curves(table, x, y);
        }

        var pooled = MeanPlot.Traits(table, Subject).Where(name => name != "group").Append(Subject).ToList();

        // The last keys get the colours, as far as these can be told apart. Eyes go into panels where there are conditions to compare.
        var keys = table.Columns.Where(c => c.Field.IsKey && !pooled.Contains(c.Name)).OrderBy(c => c.Name != "eye").ToList();
        var levels = 1;
        string[] colours = [.. keys.AsEnumerable().Reverse()
            .TakeWhile(key => (key.Name != "eye" || levels == 1) && (levels *= key.Texts.Distinct().Count()) <= Plot.MostSeries)
            .Where(key => key.Texts.Distinct().Count() > 1).Select(key => key.Name).Reverse()];
        return new MeanCurves(table, x.Name, y.Name) { Units = [Subject], Colours = colours, Panels = [.. keys.Select(k => k.Name).Except(colours)] }.Draw();
    }
}
