using static FixPipe.Tests.Formats.Reading;

namespace FixPipe.Tests.Formats;

public class StrayRowTests
{
    private static readonly string Trials = "trial,time_ms,x_deg\n" + Rows(20, i => $"{1 + (i / 10)},{2 * (i % 10)},{i + 0.5}");

    [Fact]
    public void A_row_of_units_may_repeat_what_the_header_says() =>
        Assert.Equal(["trial=1", "trial=2"], Of("gaze", Trials.Replace("x_deg\n", "x_deg\n-,ms,deg\n"), "keys: [trial]").Keys);

    [Theory]
    [InlineData("gaze")]
    [InlineData("events")]
    public void A_row_of_totals_is_no_trial(string use)
    {
        var read = Of(use, Trials + "Total:,180,200\n", "keys: [trial]");

        Assert.Equal(["trial=1", "trial=2"], read.Keys);
        Assert.Contains("\"Total:\", was taken for a summary", read.Remarks);
    }

    [Theory]
    [InlineData("keys: [trial]")]
    [InlineData("")]
    public void A_table_keeps_its_row_of_means_with_a_warning(string keys)
    {
        var read = Of("table", Trials + "Mean,9,10\n", keys);

        Assert.Equal(21, read.Table.RowCount);
        Assert.Contains("looks like a summary", read.Remarks);
    }

    [Theory]
    [InlineData("")]
    [InlineData("Participants,,\n")]
    public void A_word_among_the_numbers_of_the_first_row_does_not_make_it_the_header(string title) => Assert.Equal(
        ["Lee", "Kim", "Ali", "Roe"],
        Of("table", title + "subject,group,age\nLee,control,unknown\nKim,control,22\nAli,patient,50\nRoe,patient,41\n").Table["subject"].Texts);

    [Fact]
    public void A_condition_that_is_called_total_is_data() =>
        Assert.Equal("", Of("gaze", Trials.Replace("\n2,", "\ntotal,"), "keys: [trial]").Remarks);

    [Fact]
    public void An_item_of_one_sample_is_named() =>
        Assert.Matches("trial=Razem.*just one sample", Of("gaze", Trials + "Razem,180,200\n", "keys: [trial]").Remarks);

    [Fact]
    public void Durations_in_another_unit_than_the_onsets_are_suspected() => Assert.Contains(
        "lasts past", Of("events", Rows(9, i => $"{i * 0.4},210"), "columns: {onset: 1, duration: 2}, time_unit: s").Remarks);
}
