using static FixPipe.Tests.Formats.Reading;

namespace FixPipe.Tests.Formats;

/// <summary>Binary formats, on files that SciPy, h5py and openpyxl wrote (Files/make.py).</summary>
public class ContainerTests
{
    private static readonly double[] X = [.. Enumerable.Range(1, 8).Select(i => i / 4.0)];

    public static TheoryData<string> MatFiles => ["v6.mat", "v7.mat", "v73.mat"];

    [Theory]
    [MemberData(nameof(MatFiles))]
    public void A_variable_reaches_into_structs_and_the_long_side_is_time(string file) => Assert.All(["rec.pos", "rec.wide"], variable =>
    {
        var gaze = OfFile("gaze", file, $"variable: {variable}, {Positional}").Gaze;
        Assert.Equal((0.002, 500), (gaze.Start, gaze.Rate));
        Assert.Equal(X, gaze.Traces[0].X);
    });

    [Theory]
    [MemberData(nameof(MatFiles))]
    public void A_matrix_of_trials_by_time_gives_an_item_for_each_trial(string file)
    {
        var read = OfFile("gaze", file, "columns: {time: t, x: trials}, " + MsDeg);

        Assert.Equal(["trial=1", "trial=2", "trial=3"], read.Keys);
        Assert.Equal(X.Select(x => x + 20), read.At<Gaze>(2).Traces[0].X);
        Assert.Contains("read as 3 trials", OfFile("gaze", file, "variable: trials, rate: 500 Hz, unit: deg").Remarks);
    }

    [Fact]
    public void Times_tell_the_trials_apart_where_there_are_more_trials_than_samples() =>
        Assert.Equal(10, OfFile("gaze", "v7.mat", "columns: {time: t, x: many}, " + MsDeg).Keys.Count());

    [Fact]
    public void A_vector_with_a_value_for_each_trial_can_be_a_key() => Assert.Equal(
        ["condition=7, trial=1", "condition=7, trial=2", "condition=9, trial=3"],
            OfFile("gaze", "v7.mat", "columns: {time: t, x: trials}, keys: [condition], " + MsDeg).Keys);

    [Theory]
    [InlineData("v6.mat", "spikes")]
    [InlineData("v73.mat", "spikes")]
    [InlineData("v7.mat", "units.times")]
    public void Cells_and_struct_arrays_of_spike_times_are_units(string file, string variable)
    {
        var read = OfFile("events", file, $"variable: {variable}, time_unit: s");

        Assert.Equal(["unit=1", "unit=2", "unit=3"], read.Keys);
        Assert.Equal([[0.1, 0.5], [], [0.3]], read.Items.Select(item => item.Load<Events>().Onsets));
    }

    [Fact]
    public void Keys_name_the_dimensions_of_a_cell_array() => Assert.Equal(
        [0.3], OfFile("events", "v7.mat", "variable: grid, keys: {trial: 1, unit: 2}, time_unit: s").Items.Single(i =>
            $"{i.Keys}" == "trial=1, unit=2").Load<Events>().Onsets);

    [Theory]
    [InlineData("variable: rec.poss", "did you mean pos?")]
    [InlineData("variable: cube", "more than two dimensions")]
    [InlineData("variable: rec", "Set variable to one")]
    public void A_wrong_variable_is_explained(string variable, string message) =>
        Assert.Contains(message, OfFile("gaze", "v7.mat", $"{variable}, {Positional}").Failure);

    [Fact]
    public void A_matrix_is_a_table_too() => Assert.Equal(X, OfFile("table", "v73.mat", "variable: rec.pos").Table.Numbers("column2"));

    [Fact]
    public void NWB_eye_series_are_scaled_joined_and_preferred_to_the_head()
    {
        var gaze = OfFile("gaze", "session.nwb").Gaze;
        var head = OfFile("gaze", "session.nwb", "variable: head, unit: deg").Gaze;

        Near.Equal(X, gaze.Traces[0].X);
        Near.Equal([double.NaN, .. X[1..].Select(x => x + 1)], gaze.Traces[1].X);
        Assert.Equal((3, 500), (head.Start, head.Rate));
        Assert.Equal(X, head.Traces[0].X);
        Assert.Contains("\"meters\", which is no angle", OfFile("gaze", "session.nwb", "variable: head").Failure);
    }

    [Fact]
    public void NWB_units_keep_their_ids_and_the_times_that_they_were_observed()
    {
        var read = OfFile("events", "session.nwb");

        Assert.Equal(["unit=4", "unit=7", "unit=9"], read.Keys);
        Assert.Equal([[0.1, 0.5], [], [0.3]], read.Items.Select(item => item.Load<Events>().Onsets));
        Assert.Equal([new Interval(0, 0.2), new Interval(0.4, 1)], read.At<Events>(0).Spans);
        Assert.Equal([new Interval(0.1, 0.2), new Interval(0.4, 1)], OfFile("events", "session.nwb", "span: [0.1 s, 5 s]").At<Events>(0).Spans);
        Assert.Equal([0.5, 1.5], OfFile("events", "session.nwb", "variable: trials").Events.Offsets);
    }

    [Fact]
    public void Phy_clusters_get_their_labels_and_params_is_never_run()
    {
        using var lab = new Lab();

        var read = Of(lab, "events", Exports.Phy(lab));

        Assert.Equal(["unit=2, group=unsorted", "unit=12, group=good"], read.Keys);
        Assert.Equal([0.1, 0.5, 1], read.At<Events>(1).Onsets);
        Assert.True(File.Exists(lab.PathOf("sorted/spike_times.npy")));
    }

    [Fact]
    public void A_workbook_is_read_like_text_and_says_that_it_has_more_sheets()
    {
        var gaze = OfFile("gaze", "book.xlsx");
        var table = OfFile("table", "book.xlsx", "sheet: conditions, keys: [subject]").Table;

        Assert.Equal(X, gaze.Gaze.Traces[0].X);
        Assert.Contains("not \"Conditions\"", gaze.Remarks);
        Assert.Equal([["01", "2"], ["a, b", "control"], ["31.5", ""]], table.Columns.Select(column => column.Texts));
    }

    [Fact]
    public void Parquet_keeps_nanoseconds_nulls_and_text_keys()
    {
        var read = OfFile("gaze", "stamps.parquet", "keys: [subject, trial], unit: deg");

        Assert.Equal(["subject=02, trial=1", "subject=02, trial=2"], read.Keys);
        Assert.Equal([0.25, 0.5, double.NaN, 1], read.At<Gaze>(0).Traces[0].X);
        Assert.Equal((1_700_000_000.131456789, 500), (read.At<Gaze>(1).Start, read.At<Gaze>(1).Rate));
    }
}
