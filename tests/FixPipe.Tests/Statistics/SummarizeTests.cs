namespace FixPipe.Tests.Statistics;

public sealed class SummarizeTests : IDisposable
{
    private readonly Lab lab = new();

    public SummarizeTests() => lab.Given("rows", new Table(
        Field.ForKey("subject").Of("a", "b", "c", "d", "a"),
        Field.ForKey("axis").Of("x", "x", "x", "x", "y"),
        new Field("value", "Value", "deg").Of(1, 2, 6, double.NaN, 7),
        new Field("error", "Error", "deg").Of(1, 0.5, 2, 1, 0)));

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Subjects_are_pooled_and_axes_kept_apart()
    {
        var run = lab.Steps("summary: {use: table.summarize, from: rows, column: value}");
        var table = run["summary"].Main.Table;
        Near.Equal([3, 7, Math.Sqrt(7), double.NaN, Math.Sqrt(7 / 3.0), double.NaN, 2, 7, 3, 1], table.Columns.Skip(1).SelectMany(column => column.Numbers));
        Assert.Equal("deg", table["sem"].Field.Unit);
        run.Noted(NoteKind.Exclusion, "1 of 4 rows");
    }

    [Fact]
    public void Errors_weight_the_mean_by_inverse_variance()
    {
        var table = lab.Steps("summary: {use: table.summarize, from: rows, column: value, error: error}")["summary"].Main.Table;
        Near.Equal([2, double.NaN], table.Numbers("mean"));
        Near.Equal([1 / Math.Sqrt(5.25), double.NaN], table.Numbers("sem"));
        Assert.Equal([3, 0], table.Numbers("n"));
    }

    [Fact]
    public void Curves_are_averaged_along_a_column()
    {
        lab.Given("curves", new Table(Field.ForKey("subject").Of("a", "b", "b"), new Field("lag", "Lag", "s").Of(2, 1, 2),
            new Field("msd", "MSD").Of(4, 1, 8)));
        var result = lab.Steps("mean: {use: table.summarize, from: curves, column: msd, along: lag}")["mean"];
        Assert.Equal([1, 2], result.Main.Table.Numbers("lag"));
        Assert.Equal([1, 6], result.Main.Table.Numbers("mean"));
        Assert.Equal("Lag (s)", Assert.Single(result.Step.Drawings[0].Draw(result).Panels).X.Title);
    }

    [Fact]
    public void The_measures_of_events_are_pooled_over_items()
    {
        lab.Given("events", new Events([1, 2], [new(0, 9)]).Keyed("trial=1"), new Events([6], [new(0, 9)]).Keyed("trial=2"));
        Assert.Equal([3], lab.Steps("mean: {use: table.summarize, from: events, column: onset}")["mean"].Main.Table.Numbers("mean"));
    }

    [Fact]
    public void A_pivot_gives_each_value_of_a_key_its_column()
    {
        var table = lab.Steps("wide: {use: table.pivot, from: rows, column: value, across: [axis]}")["wide"].Main.Table;
        Assert.Equal(["subject", "x", "y"], table.Columns.Select(column => column.Name));
        Assert.Equal([1, 2, 6, double.NaN, 7, double.NaN, double.NaN, double.NaN], [.. table.Numbers("x"), .. table.Numbers("y")]);
    }

    [Fact]
    public void A_pivot_never_overwrites_a_cell()
    {
        lab.Given("twice", new Table(Field.ForKey("axis").Of("x", "x"), new Field("value", "Value").Of(1, 2)));
        lab.Steps("wide: {use: table.pivot, from: twice, column: value, across: [axis]}").Noted(NoteKind.Failure, "Several rows");
    }
}
