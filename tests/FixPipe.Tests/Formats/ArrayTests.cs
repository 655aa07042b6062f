using static FixPipe.Tests.Formats.Reading;

namespace FixPipe.Tests.Formats;

/// <summary>Arrays that NumPy and h5py wrote (Files/make.py), and matrices with a file for each axis.</summary>
public class ArrayTests
{
    private static readonly double[] X = [.. Enumerable.Range(1, 8).Select(i => i / 4.0)];

    public static string Matrix(int trials, int samples, int offset) =>
        Rows(trials, trial => $"{string.Join(',', Enumerable.Range(0, samples).Select(i => $"{offset + (trial % 7) + 1}.{i + 1:000}"))}");

    [Theory]
    [InlineData("pos.npy", Positional)]
    [InlineData("arrays.npz", "variable: pos, " + Positional)]
    [InlineData("arrays.npz", "variable: columns, " + Positional)]
    [InlineData("arrays.npz", "variable: records, " + MsDeg)]
    [InlineData("arrays.npz", "columns: {time: records.time, x: pos.2, y: pos.3}, " + MsDeg)]
    [InlineData("arrays.h5", "variable: /eye/pos, " + Positional)]
    [InlineData("arrays.h5", "variable: growing, " + Positional)]
    [InlineData("arrays.h5", "variable: records, " + MsDeg)]
    public void An_array_is_read_in_any_order_of_rows_and_bytes(string file, string parameters)
    {
        var gaze = OfFile("gaze", file, parameters).Gaze;

        Assert.Equal((0.002, 500), (gaze.Start, gaze.Rate));
        Assert.Equal(X, gaze.Traces[0].X);
        Assert.Equal(X.Select(x => -x / 2), gaze.Traces[0].Y!);
    }

    [Theory]
    [InlineData("arrays.npz", "cube")]
    [InlineData("arrays.npz", "fortran_cube")]
    [InlineData("arrays.h5", "cube")]
    public void The_first_of_three_dimensions_counts_trials(string file, string variable) =>
        Assert.Equal(X.Select(x => x + 10), OfFile("gaze", file, $"variable: {variable}, {Positional}").At<Gaze>(1).Traces[0].X);

    [Theory]
    [InlineData("arrays.npz", "objects", "Python objects")]
    [InlineData("arrays.h5", "roomy", "maxshape")]
    [InlineData("arrays.h5", "mapped", "virtual dataset")]
    [InlineData("arrays.h5", "swapped", "big-endian")]
    [InlineData("marked.nwb", "split", "link to another file")]
    public void What_would_be_misread_is_refused_by_name(string file, string variable, string cause) =>
        Assert.Contains(cause, OfFile("table", file, $"variable: {variable}").Failure + OfFile("gaze", file, $"variable: {variable}").Failure);

    [Fact]
    public void NWB_is_scaled_by_integers_too_and_its_invalid_times_are_not_observed()
    {
        var spikes = OfFile("events", "marked.nwb").Events;

        Assert.Equal([-4.5, -4, double.NaN, double.NaN, -2.5], OfFile("gaze", "marked.nwb", "variable: eye").Gaze.Traces[0].X[..5]);
        Assert.Equal([0, 0.02], spikes.Onsets);
        Assert.Equal(0.016, spikes.ObservedTime, 9);
    }

    [Theory]
    [InlineData("eye_x.csv", 3)]
    [InlineData("eye_{axis}.csv", 70)]
    public void Two_matrices_are_the_axes_of_the_same_trials(string path, int trials)
    {
        using var lab = new Lab();
        lab.Write("eye_x.csv", Matrix(trials, 60, 0));
        lab.Write("eye_y.csv", Matrix(trials, 60, 10));

        var read = Of(lab, "gaze", path, "rate: 500 Hz, unit: deg");

        Assert.Equal(Enumerable.Range(1, trials).Select(trial => $"trial={trial}"), read.Keys);
        Assert.Equal((2.003, 12.003, ""), (read.At<Gaze>(1).Traces[0].X[2], read.At<Gaze>(1).Traces[0].Y![2], read.Remarks));
    }
}
