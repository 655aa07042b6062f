using CsCheck;
using FixPipe.Steps.Neurons;
using FixPipe.Steps.Neurons.Synchrony;

namespace FixPipe.Tests.Neurons;

public class SynchronyTests
{
    [Fact]
    public void Counts_equal_the_papers_sums_and_expected_is_the_mean_over_all_other_epochs() => Gen.Int[0, 5].Array[130].Array[4].Array[2].ForEach(
        draws =>
        {
            // Every epoch has a spike, but the second unit is silent in a fifth one.
            bool[][][] units = [.. draws.Select(unit => unit.Select(epoch => epoch.Select((draw, t) => draw == 0 || t == 64).ToArray()).ToArray())];
            Raster a = RasterOf([.. units[0], units[0][0]]), b = RasterOf([.. units[1], new bool[130]]);
            double C(int i, int j, int lag) => Enumerable.Range(0, 130)
                .Count(t => t + lag is >= 0 and < 130 && units[0][i][t] && units[1][j][t + lag]) / (0.002 * (130 - Math.Abs(lag)));
            double Mean(int lag, bool same) => Enumerable.Range(0, 16).Where(k => (k / 4 == k % 4) == same).Average(k => C(k / 4, k % 4, lag));

            var pair = new Coincidences(a, b, 0.002);
            var (raw, expected) = pair.Correlogram(70);
            Near.Equal(Enumerable.Range(-70, 141).Select(lag => Mean(lag, true)), raw, 1e-9);
            Near.Equal(Enumerable.Range(-70, 141).Select(lag => Mean(lag, false)), expected, 1e-9);

            int[][] pairings = [[1, 0, 3, 2], [1, 2, 3, 0], [3, 2, 0, 1]];
            var zero = pair.AtZero(pairings);
            var spread = Descriptive.Sd([.. pairings.Select(pairing => pairing.Select((j, i) => C(i, j, 0)).Average())]);
            Near.Equal([4, raw[70], expected[70], spread], [zero.Epochs, zero.Raw, zero.Expected, zero.ExpectedSd], 1e-9);
        },
        count: 10);

    [Fact]
    public void Pairings_never_let_an_epoch_meet_itself_and_are_equally_likely()
    {
        var random = new RandomStream("pairings");
        var counts = Enumerable.Range(0, 9000).Select(_ => string.Concat(Derangement.Draw(4, random))).CountBy(order => order).ToDictionary();
        Assert.Equal(["1032", "1230", "1302", "2031", "2301", "2310", "3012", "3201", "3210"], counts.Keys.Order(StringComparer.Ordinal));
        Assert.All(counts.Values, count => Assert.InRange(count, 880, 1120));
    }

    [Fact]
    public void A_spike_on_an_edge_belongs_to_the_later_bin_and_units_come_in_natural_order()
    {
        // Unit 10 fires on the edges of the bins that unit 9 fires in, and once at the very end of the epoch.
        Item Train(int unit, int trial, double shift) =>
            new Events([.. Enumerable.Range(0, unit == 10 ? 301 : 300).Select(ms => (1000.0 * trial) + ((ms + shift) / 1000))],
                [new(1000 * trial, (1000 * trial) + 1)]).Keyed($"unit={unit} trial={trial}");
        using var lab = new Lab().Given("spikes", Train(10, 1, 0), Train(10, 2, 0), Train(9, 1, 0.5), Train(9, 2, 0.5));
        var table = lab.Steps("sync: {use: estimate.synchrony, from: spikes}")["sync"].Main.Table;
        Assert.Equal(["9", "10", ""], new[] { "unit_a", "unit_b", "position" }.Select(key => table[key].Texts[0]));
        Near.Equal([2, 1000, 1000, 0, double.NaN],
            new[] { "epochs", "raw", "expected", "excess", "significant" }.Select(column => table.Numbers(column)[0]), 1e-9);
    }

    [Fact]
    public void The_models_shared_spikes_are_found_at_their_rate_and_distance()
    {
        using var lab = new Lab();
        var run = lab.Steps(Array("units: 3, duration: 600 s, spacing: 100 um, length_constant: 100 um, sensitivity: 0.5, shared_rate: 8 Hz") + """
            sync: {use: estimate.synchrony, from: model.spikes, fixations: fixations, units: model.units, position_bin: 15 deg}
            tuning: {use: estimate.tuning, from: model.spikes, fixations: fixations}
            """);
        var table = run["sync"].Main.Table;
        Assert.Equal(["100", "200"], table["distance"].Texts.Distinct());
        Assert.All(Enumerable.Range(0, 9), row =>
        {
            var shared = (8 - (0.2 * table.Numbers("position")[row])) * Math.Exp(-table.Numbers("distance")[row] / 100);
            Assert.Equal(0.93 * shared, table.Numbers("excess")[row], 4 * table.Numbers("raw_sem")[row]);
        });
        Near.Equal(run["model"]["units"].Table.Numbers("slope"), run["tuning"].Of("slope"), 0.06);
        Near.Equal(run["model"]["units"].Table.Numbers("intercept"), run["tuning"].Of("intercept"), 0.7);
    }

    [Fact]
    public void Independent_units_are_significant_about_one_time_in_twenty_and_a_pair_does_not_depend_on_the_others()
    {
        using var lab = new Lab();
        var run = lab.Steps(Array("units: 30, duration: 100 s, shared_rate: 0 Hz, shared_slope: 0") + """
            all: {use: estimate.synchrony, from: model.spikes, fixations: fixations, correlograms: 2, seed: 1}
            two: {use: select, from: model.spikes, where: {unit: ["29", "30"]}}
            last: {use: estimate.synchrony, from: two, fixations: fixations, seed: 1}
            """);
        Assert.Equal(435 * 9, run["all"].Main.Table.RowCount);
        Assert.InRange(Descriptive.Present(run["all"].Of("significant")).Average(), 0.03, 0.09);
        Assert.Equal(run["last"].Of("expected_sd"), run["all"].Of("expected_sd")[^9..]);
        Assert.Equal(2 * 9 * 101, run["all"]["correlogram"].Table.RowCount);
        run.Noted(NoteKind.Warning, "first 2 of 435 pairs");
    }

    [Fact]
    public void Tuning_is_SciPys_regression_and_faulty_units_are_named()
    {
        double[] positions = [-10, -5, 0, 5, 10], counts = [10, 16, 19, 27, 29];
        Events Train(Func<int, double> count) =>
            Spiking.Train(5, Enumerable.Range(0, 5).SelectMany(i => Enumerable.Range(0, (int)count(i)).Select(j => i + (j / 100.0))));
        using var lab = new Lab()
            .Given("fixations", positions.Select((x, i) => new Gaze(i, 100, new(Eye.Left, [.. Enumerable.Repeat(x - 1, 50)]),
            new(Eye.Right, [.. Enumerable.Repeat(x + 1, 50)])).Keyed($"segment={i + 1}")))
            .Given("spikes", Train(i => counts[i]).Keyed("unit=a"), Train(i => 40 - counts[i]).Keyed("unit=b"), Train(_ => 0).Keyed("unit=silent"),
            new Events([100.5], [new(100, 101)]).Keyed("unit=late"));
        var run = lab.Steps("""
            tuning: {use: estimate.tuning, from: spikes, fixations: fixations}
            sync: {use: estimate.synchrony, from: spikes, fixations: fixations, position_bin: 100 deg}
            """);
        Assert.True(run.Succeeded);
        Near.Equal([1.96, 0.18903262505010443, 40.4, 0.9863328607298814 * 0.9863328607298814, 5],
            new[] { "slope", "slope_error", "intercept", "r2", "n" }.Select(column => run["tuning"].Of(column)[0]));
        Near.Equal([-1], run["tuning"]["pairs"].Table.Numbers("r"));
        Near.Equal([(10 + 16 + 19 + 13 + 11) / 1.5], run["sync"].Of("raw"));
        Near.Equal([100 * run["sync"].Of("excess")[0] / (20 / 0.3)], run["sync"].Of("excess_percent"));
        Assert.All(["tuning", "sync"], step =>
        {
            run.Noted(NoteKind.Exclusion, step, "unit=silent", "is silent in every");
            run.Noted(NoteKind.Exclusion, step, "unit=late", "does not overlap in time");
        });
    }

    [Theory]
    [InlineData("unit=1 trial=1|unit=1 trial=2", "only unit 1")]
    [InlineData("unit=1|unit=2", "fewer than two epochs")]
    [InlineData("trial=1|trial=2", "no key unit")]
    public void Data_without_a_pair_to_shuffle_fail_with_the_reason(string keys, string words)
    {
        using var lab = new Lab().Given("spikes", keys.Split('|').Select(key => Spiking.Train(1, 0.1, 0.2).Keyed(key)));
        var run = lab.Steps("sync: {use: estimate.synchrony, from: spikes}");
        Assert.False(run.Succeeded);
        Assert.Contains(run.Notes, note => note.Message.Contains(words));
    }

    [Fact]
    public void The_smoothed_rate_is_a_Gaussian_of_area_one_and_does_not_sag_at_the_ends()
    {
        using var lab = new Lab().Given("spikes", Spiking.Train(1, 0.5004).Keyed("unit=1"),
            Spiking.Train(1, Enumerable.Range(0, 1000).Select(i => (i + 0.5) / 1000)).Keyed("unit=2"))
            .Given("part", Synthetic.Horizontal(1000, new double[20]).StartingAt(0.49).Keyed("segment=1"));
        var run = lab.Steps("whole: {use: estimate.firing_rate, from: spikes}\ncut: {use: estimate.firing_rate, from: spikes, fixations: part}");
        var rates = run["whole"].Of("rate");
        Near.Equal(Synthetic.Samples(1000, i => Math.Exp(-Math.Pow(((i / 1000.0) - 0.5004) / 0.01, 2) / 2) / (0.01 * Math.Sqrt(2 * Math.PI))),
            rates[..1000], 1e-8);
        Assert.All(rates[1000..], rate => Assert.Equal(1000, rate, 0.5));
        Near.Equal(rates[490..510], run["cut"].Of("rate")[..20], 1e-9);
    }

    // The values are from a plain NumPy version of the paper's equations.
    [RealDataFact]
    public void The_motor_cortex_pair_of_Riehle_and_colleagues_gives_the_independent_values()
    {
        using var lab = new Lab();
        var run = lab.Steps($$"""
            cortex: &file {use: read.events, path: {{RealData.PathOf("spikes/motor-cortex.gdf")}}, keys: {unit: 1}, columns: {onset: 2}, time_unit: ms}
            codes: {<<: *file, keys: {code: 1} }
            pair: {use: select, from: cortex, where: {unit: ["2", "3"]} }
            go: {use: select, from: codes, where: {code: "12"} }
            before: {use: segment.around, from: pair, events: go, window: [-300 ms, 0 ms]}
            sync: {use: estimate.synchrony, from: before}
            """);
        Near.Equal([122, 1.0655738, 0.3269656], new[] { "epochs", "raw", "expected" }.Select(column => run["sync"].Of(column)[0]), 1e-6);
    }

    private static string Array(string settings) =>
        $"model: {{use: model.burst_tonic, rate: 200 Hz, {settings}}}\n"
        + "fixations: {use: segment.between, from: model, events: model.saccades, margin: 50 ms}\n";

    private static Raster RasterOf(bool[][] epochs)
    {
        var raster = new Raster(epochs.Length, 130);
        for (var i = 0; i < epochs.Length; i++)
        {
            // Two spikes in a bin count once.
            raster.Enter(i, [.. Enumerable.Range(0, 260).Where(half => epochs[i][half / 2]).Select(half => 7 + (half * 0.001))], 7, 0.002);
        }

        return raster;
    }
}
