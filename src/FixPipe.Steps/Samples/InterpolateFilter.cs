using FixPipe.Steps.Preprocessing;
using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Samples;

internal enum Interpolated
{
    Pupil,
    Position,
}

[Step("filter.interpolate", 1, "Bridges blinks and dropouts in pupil size or position with straight lines.", Details =
    "Each eye's gaps are widened by margin, and those that then meet become one. A gap no longer than max_gap is filled from the two samples "
    + "beside it. A longer one, or one at an end of the recording, stays missing with its margins. Filled positions show in estimate.time_course "
    + "and table.samples, but never count as observed: detectors, rates, speed and the measures of drift still see the gap.")]
internal sealed record InterpolateFilter : GazeFilter
{
    [Param("What to interpolate.")]
    public Interpolated Of { get; init; }

    [Param("The time to discard on each side of a gap first. The lid distorts some 50 to 150 ms around a blink.", Unit.Seconds, Min = 0)]
    public double Margin { get; init; }

    [Param("The longest gap to fill, with its margins.", Unit.Seconds, Positive = true)]
    public double MaxGap { get; init; } = 1;

    public override string Methods => $"Gaps in {Noun}{(Margin > 0 ? $" were widened by {Quantity.Time(Margin)} on each side and" : " were")} "
        + $"interpolated linearly if they lasted at most {Quantity.Time(MaxGap)}.";

    public override IReadOnlyList<Drawing> Drawings => [new($"Examples of {Noun} before and after interpolation.", Examples)];

    private string Noun => Of == Interpolated.Pupil ? "pupil size" : "eye position";

    public override IEnumerable<Problem> Check() => 2 * Margin >= MaxGap
        ? [new("margin", $"Two margins of {Quantity.Time(Margin)} leave no gap within max_gap, {Quantity.Time(MaxGap)}. Shorten margin or raise max_gap.")]
        : [];

    private protected override Gaze Apply(Gaze gaze, StepContext context) =>
        new(gaze.Start, gaze.Rate, gaze.Traces.Select(trace => Interpolate(gaze, trace, context)));

    private static double[] Erased(double[] samples, List<Stretch> gaps)
    {
        double[] erased = [.. samples];
        gaps.ForEach(gap => erased.AsSpan(gap.Range).Fill(double.NaN));
        return erased;
    }

    private static double[] Bridged(double[] samples, List<Stretch> gaps)
    {
        double[] bridged = [.. samples];
        foreach (var gap in gaps)
        {
            double before = samples[gap.First - 1], step = (samples[gap.End] - before) / (gap.Count + 1);
            for (var i = 0; i < gap.Count; i++)
            {
                bridged[gap.First + i] = before + ((i + 1) * step);
            }
        }

        return bridged;
    }

    private Trace Interpolate(Gaze gaze, Trace trace, StepContext context)
    {
        var samples = Of == Interpolated.Position ? trace.X : trace.Pupil ?? throw new StepException(Channel.Pupil.Lack());
        var margin = Math.Min(gaze.Samples(Margin), gaze.Length);
        var gaps = Runs.Union(Runs.Missing(samples).Select(gap => new Stretch(Math.Max(gap.First - margin, 0), Math.Min(gap.End + margin, gaze.Length))));
        var fillable = gaps.FindAll(gap => gap.First > 0 && gap.End < gaze.Length && gap.Count <= gaze.Samples(MaxGap));
        if (fillable.Count < gaps.Count)
        {
            var eye = gaze.Traces.Count > 1 ? $" of the {trace.Eye.Name()} eye" : "";
            context.Exclude($"Left {Prose.Count(gaps.Count - fillable.Count, "gap")}{eye} unfilled, too long or at an end of the recording.");
        }

        if (Of == Interpolated.Pupil)
        {
            return trace.WithPupil(Bridged(Erased(samples, gaps), fillable));
        }

        var observed = trace.Unfilled.Map(axis => Erased(axis, gaps));
        return observed.Map(axis => Bridged(axis, fillable)).Masked(observed.X);
    }

    // Recordings without a gap would show nothing of the step, so those with one come first.
    private Figure Examples(StepResult result)
    {
        const int Shown = 3, Searched = 200;
        const double Reach = 2;
        var channel = Of == Interpolated.Pupil ? Channel.Pupil : Channel.X;
        double[] Samples(Gaze gaze) => channel.Of(gaze, gaze.Traces[0]) ?? [];
        Gaze Before(Item item) => result.Input(From).Items.First(input => input.Keys.Matches(item.Keys)).Load<Gaze>();
        Panel Draw(Item item)
        {
            Gaze before = Before(item), after = item.Load<Gaze>();
            var gap = Runs.Missing(Samples(before)).DefaultIfEmpty().MaxBy(stretch => stretch.Count);
            int first = Math.Max(gap.First - before.Samples(Reach), 0), end = Math.Min(gap.End + before.Samples(Reach), before.Length);
            double[] times = [.. Enumerable.Range(first, end - first).Select(before.TimeOf)];
            Series[] lines =
            [
                new Line(times, Samples(before)[first..end]) { Label = "recorded", Tone = Tone.Muted },
                new Line(times, Samples(after)[first..end]) { Label = "interpolated" },
            ];
            var title = Plot.Label(item.Keys.Filter(key => key.Name == "subject" || key.Role != KeyRole.Group));
            return new(title, new(Channels.Time.Title), new(channel.Field().Title), lines) { Keys = item.Keys };
        }

        var examples = result.Main.Items.Take(Searched).Where(item => Runs.HasMissing(Samples(Before(item)))).Take(Shown).ToList();
        return new([.. (examples.Count > 0 ? examples : result.Main.Items.Take(1)).Select(Draw)]) { ShareAxes = false };
    }
}
