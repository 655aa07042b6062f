namespace FixPipe.Tests.Core;

public class TableMergeTests
{
    [Fact]
    public void Stacked_parts_keep_their_cells_and_rates_and_lack_the_rest()
    {
        Field speed = new("speed", "Speed"), side = new("side", "Side");
        Table[] parts =
        [
            new(speed.Of(1, 2).At(500)),
            new(speed.Of(Array.Empty<double>()).At(250)),
            new(side.Of("left"), speed.Of(3.0)),
            new(speed.Of(4, 5).At([250, 1000]), side.Of(6, 7)),
            new(side.Of("right", "both")),
        ];

        var whole = Table.Concat(parts.Select((table, i) => (Keys.Of("trial", i), table)));

        Assert.Equal(["0", "0", "2", "3", "3", "4", "4"], whole["trial"].Texts);
        Assert.Equal(["", "", "left", "6", "7", "right", "both"], whole["side"].Texts);
        Assert.Equal([1, 2, 3, 4, 5, double.NaN, double.NaN], whole["speed"].Numbers);
        Assert.Equal([500, 500, double.NaN, 250, 1000, double.NaN, double.NaN], whole["speed"].SampledAt);
    }

    [Theory]
    [InlineData("Mean (s)", "Mean|s", "Mean|s")]
    [InlineData("Mean", "Mean|s", "Mean|", "Mean|s")]
    [InlineData("Mean", "Mean|", "Mean|Hz")]
    [InlineData("Mean (s)", "Delay|s", "Lag|s", "Delay|s")]
    [InlineData("Mean (s)", "mean|", "Mean|s", "mean|")]
    public void A_stacked_column_keeps_only_the_label_and_unit_that_its_parts_agree_on(string title, params string[] parts)
    {
        var tables = parts.Select(part => part.Split('|')).Select(part => new Table(new Field("mean", part[0], part[1]).Of(1.0)));
        Assert.Equal(title, Table.Concat(tables.Select((table, i) => (Keys.Of("trial", i), table)))["mean"].Field.Title);
    }
}
