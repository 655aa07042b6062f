using FixPipe.Steps.EventTiming;
using FixPipe.Steps.Surrogates;

namespace FixPipe.Tests.Trust;

public sealed class LostDataTests : IDisposable
{
    private const string EngbertKliegl = "use: detect.engbert_kliegl, threshold: 8", Threshold = "use: detect.threshold, velocity: 8 deg/s";

    private readonly Lab lab = new();
    private readonly RandomStream random = new("lost data");

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData(EngbertKliegl)]
    [InlineData(Threshold)]
    public void Blinks_after_a_cue_are_no_inhibition(string detector)
    {
        var onsets = Eyes.Onsets(600, random);
        var blinks = Eyes.Every(2, 0.2, 1.1, 600).Where((_, i) => i % 10 < 7);
        lab.Given("gaze", Eyes.Record(600, onsets, random).Losing(blinks));
        lab.Given("cues", new Events([.. Eyes.Every(2, 0, 1, 598).Select(cue => cue.Start)], [new(0, 600)]));

        var course = lab.Steps($$"""
            saccades: {{{detector}}, from: gaze}
            locked: {use: segment.around, from: saccades, events: cues, window: [-100 ms, 500 ms]}
            course: {use: estimate.rate, from: locked, bin: 200 ms}
            """)["course"].Main.Table;

        Assert.Equal(0.3 * 299 * 0.2, course.Numbers("duration")[1], 0.2);
        Assert.All(course.Numbers("rate").Zip(course.Numbers("duration")), bin => Assert.Equal(2.5, bin.First, 3 * Math.Sqrt(2.5 / bin.Second)));
    }

    [Theory]
    [InlineData(EngbertKliegl)]
    [InlineData(Threshold)]
    public void A_lost_sample_ten_times_a_second_leaves_the_rate_as_it_is(string detector)
    {
        var onsets = Eyes.Onsets(600, random);
        lab.Given("gaze", Eyes.Record(600, onsets, random).Losing(Eyes.Every(0.1, 0.002, 0.05, 600)));

        var run = lab.Steps($"saccades: {{{detector}, from: gaze}}\nrate: {{use: estimate.rate, from: saccades}}");

        // A quarter or more of the saccades touch a gap, and the rate of the rest has an error of 2 to 3 %.
        Assert.InRange(run["rate"].Main.Table.Numbers("count")[0] / onsets.Length, 0.3, 0.75);
        Assert.Equal(onsets.Length / 600.0, run["rate"].Main.Table.Numbers("rate")[0], 0.2);
        run.Noted(NoteKind.Exclusion, "saccades", "in and beside gaps");
    }

    [Theory]
    [InlineData("segment.splice", "eye")]
    [InlineData("segment.splice", "sample")]
    [InlineData("segment.splice", "blink")]
    [InlineData("segment.between", "eye")]
    [InlineData("segment.between", "sample")]
    public void Saccades_that_could_not_be_seen_stay_out_of_the_drift(string step, string loss)
    {
        var onsets = Eyes.Onsets(200, random);
        var gaze = Eyes.Record(200, onsets, random);
        var everyFourth = onsets.Where((_, i) => i % 4 == 0);
        lab.Given("gaze", loss switch
        {
            "eye" => gaze.Losing([new(50, 110)], Eye.Right),
            "sample" => gaze.Losing(everyFourth.Select(onset => new Interval(onset + 0.01, onset + 0.012))),
            _ => gaze.Losing(everyFourth.Select(onset => new Interval(onset - 0.02, onset + 0.04))),
        });

        var msd = lab.Steps($$"""
            saccades: {{{EngbertKliegl}}, from: gaze}
            drift: {use: {{step}}, from: gaze, events: saccades}
            msd: {use: estimate.msd, from: drift, max_lag: 100 ms}
            left: {use: select, from: msd, where: {eye: left, axis: xy, lag: 100 ms} }
            """)["left"].Main.Table.Numbers("msd");

        Assert.Equal(1, Assert.Single(msd) / Eyes.Msd(0.1), 0.15);
    }

    [Fact]
    public void No_displacement_is_taken_across_a_stretch_without_observation()
    {
        lab.Given("gaze", Synthetic.Horizontal(1, 0, 1, 2, 50, 100, 101, 102));
        lab.Given("events", new Events([], Coverage.Of([new(0, 7)]).Without([new(3, 4)])));

        var run = lab.Steps("drift: {use: segment.splice, from: gaze, events: events}\nmsd: {use: estimate.msd, from: drift, max_lag: 6 s}");

        Assert.Equal([0, 1, 2, double.NaN, 2, 3, 4], run["drift"].Only<Gaze>().Traces[0].X);
        Near.Equal([1, 4], run["msd"].Main.Table.Numbers("msd"), 1e-12);
    }

    [Fact]
    public void Regular_gaps_give_a_poisson_train_no_rhythm_and_no_lower_power()
    {
        lab.Given("events", new Oscillator(5, 0, 4).Onsets(new(0, 4000), random).ToArray().SeenOutside(4000, Eyes.Every(0.25, 0.1, 0.1, 4000)));

        var run = lab.Steps("""
            spectrum: {use: estimate.spectrum, from: events, max_frequency: 8 Hz}
            pairs: {use: estimate.autocorrelogram, from: events, max_lag: 1 s, smooth: 100 ms}
            """);

        Assert.All(run["spectrum"].Main.Table.Numbers("power")[2..], power => Assert.Equal(5, power, 0.9));
        Assert.All(run["pairs"].Main.Table.Numbers("rate"), rate => Assert.Equal(5, rate, 0.35));
        Assert.Equal(["flat"], run["pairs"]["shape"].Table["shape"].Texts);
    }

    [Fact]
    public void The_modulation_index_is_that_of_the_rhythm_whatever_gaps_and_short_trials_there_are()
    {
        Events Train(double rate, double duration) =>
            new Oscillator(rate, 0.5, 4).Onsets(new(0, duration), random).ToArray().SeenOutside(duration, Eyes.Every(1.13, 0.3, 0.5, duration));
        lab.Given("events", Enumerable.Range(0, 200).Select(i => (i < 60 ? Train(1.5, 120) : Train(6, 8)).Keyed($"trial={i}")));

        var run = lab.Steps("modulation: {use: estimate.modulation, from: events}");

        Assert.Equal(0.5, run["modulation"].Main.Table.Numbers("index")[0], 0.06);
        Assert.Equal(1.5, run["modulation"].Main.Table.Numbers("rate")[0], 0.06);
        run.Noted(NoteKind.Exclusion, "no whole window");
    }

    [Fact]
    public void Surrogates_and_matched_models_put_no_event_into_a_gap()
    {
        Interval[] gaps = [.. Eyes.Every(1, 0.4, 0.3, 100)];
        var events = Eyes.Onsets(100, random).SeenOutside(100, gaps);
        var surrogates = new EventSurrogates(events);
        var model = lab.Given("events", events).Steps("model: {use: model.oscillatory, like: events, index: 0}")["model"].Only<Events>();

        Assert.All([surrogates.Poisson(random), surrogates.Dither(0.3, random), surrogates.ShuffleIntervals(random), model], made =>
        {
            Assert.DoesNotContain(made.Onsets, onset => gaps.Any(gap => onset > gap.Start && onset < gap.End));
            Assert.Equal(60, made.ObservedTime, 1e-9);
            Assert.Equal(events.Count, made.Count, made == model ? 4 * Math.Sqrt(events.Count) : 0);
        });
    }

    [Fact]
    public void Stitching_takes_other_gaps_along_and_intervals_over_gaps_warn()
    {
        lab.Given("events", new double[] { 1, 2, 4, 5 }.SeenOutside(6, [new(2.5, 3), new(4.25, 4.5)]));
        lab.Given("blinks", Synthetic.Stretches(6, (2.5, 3)));

        var run = lab.Steps("joined: {use: segment.stitch, from: events, events: blinks}\nintervals: {use: estimate.intervals, from: events}");

        Assert.Equal([new(1, 2.25), new(2.5, 3)], run["joined"].Only<Events>().Observed);
        run.Noted(NoteKind.Warning, "2 of 3 intervals reach over a gap", "max_gap");
    }

    [Fact]
    public void Lost_time_is_told_once_for_all_eyes_and_thresholds()
    {
        lab.Given("gaze", Eyes.Record(10, [1], random).Losing([new(4, 6)]));

        lab.Steps("saccades: {use: detect.engbert_kliegl, from: gaze, binocular: false, sweep: {threshold: [7, 8, 9]}}")
            .Noted(NoteKind.Exclusion, "Left out 2.03 s (20 % of the recordings)");
    }

    [Fact]
    public void A_short_trial_without_a_saccade_is_normal_and_counts()
    {
        lab.Given("gaze", Eyes.Record(2, [1], random).Keyed("trial=1"), Eyes.Record(2, [], random).Keyed("trial=2"));

        var run = lab.Steps($"saccades: {{{EngbertKliegl}, from: gaze}}\nrate: {{use: estimate.rate, from: saccades}}");

        Assert.Empty(run.Notes);
        Assert.Equal([0.25], run["rate"].Main.Table.Numbers("rate"));
    }

    [Fact]
    public void Merging_joins_an_overshoot_to_its_saccade()
    {
        lab.Given("gaze", Eyes.Record(4, [1, 1.04, 3], random));

        var run = lab.Steps($"apart: {{{EngbertKliegl}, from: gaze}}\njoined: {{{EngbertKliegl}, from: gaze, merge: 30 ms}}");
        Events apart = run["apart"].Only<Events>(), joined = run["joined"].Only<Events>();

        Assert.Equal([apart.Onsets[0], apart.Onsets[2]], joined.Onsets);
        Assert.Equal(apart.Offsets[1..], joined.Offsets);
        Assert.Equal(0, joined.Table.Numbers("amplitude")[0], 0.06);
    }
}
