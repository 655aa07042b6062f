namespace FixPipe.Tests.Formats;

public class QuotedBreakTests
{
    [Theory]
    [InlineData("subject,trial,reason\n1,3,\"fell\nasleep\"\n2,4,sneezed\n")]
    [InlineData("subject;trial;reason\n1;3;sneezed\n2;4;\"fell\nfast\nasleep\"\n")]
    public void A_line_break_in_a_cell_of_a_short_table_costs_it_nothing(string text)
    {
        using var lab = new Lab();
        lab.Write("notes.csv", text);

        var table = lab.Steps("notes: {use: read.table, path: notes.csv}")["notes"].Main.Table;

        Assert.Equal([3, 4], table.Numbers("trial"));
        Assert.Contains("sneezed", table["reason"].Texts);
    }
}
