using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Preprocessing;

[Step("detect.engbert_kliegl", 2, "Detects microsaccades as velocities outside an ellipse that is scaled to each recording's noise.", Details =
    "Velocity is the five-point difference. Per item, eye and axis, σ = √median((v − median v)²); where that is 0, the standard deviation stands in, "
    + "with a warning. A candidate is a run of samples with Σ (v / (threshold σ))² > 1 that lasts min_duration and does not run into missing data. "
    + "A binocular event is a maximal run of samples covered by candidates of either eye that holds a candidate of both. "
    + "Onset and offset are the times of its first and last sample, and n samples last n / rate. Amplitude (start to end), dx, dy and peak velocity are "
    + "means over the eyes of each eye's largest candidate; direction is that of (dx, dy), anticlockwise from rightwards. "
    + "merge applies first, then min_interval, then outlier_sd." + ObservedRule)]
internal sealed record EngbertKlieglDetector : SaccadeDetector
{
    private static readonly Field Axis = Field.ForKey("axis");
    private static readonly Field Sigma = new("sigma", "Velocity noise", "deg/s"), Radius = new("threshold", "Threshold", "deg/s");

    [Param("The radius of the ellipse in multiples of the velocity noise σ (λ in the literature).", Positive = true)]
    public double Threshold { get; init; } = 5;

    [Param("The shortest candidate; 0 for no limit. Less than a sample is an error, unless min_samples is given.", Unit.Seconds, Min = 0)]
    public double MinDuration { get; init; } = 0.006;

    [Param("The fewest samples of a candidate, whatever min_duration comes to. It lets one pipeline serve slow and fast trackers.", Min = 1)]
    public int? MinSamples { get; init; }

    [Param("Joins an event that starts less than this after the last one ended to that one, so that an overshoot leaves the drift too.", Unit.Seconds, Min = 0)]
    public double? Merge { get; init; }

    [Param("Drops an event that starts less than this after the last kept one ended, such as an overshoot.", Unit.Seconds, Min = 0)]
    public double? MinInterval { get; init; }

    [Param("Drops an event whose peak velocity is this many standard deviations above the item's mean in every eye.", Positive = true)]
    public double? OutlierSd { get; init; }

    public override IReadOnlyList<Output> Outputs =>
    [
        EventsWith(Saccade.Fields),
        new(Kind.Table, EyeKey, Axis, Sigma, Radius) { Name = "thresholds", Help = "The noise and the threshold of each item, eye and axis." },
    ];

    public override string Methods =>
        $"Microsaccades were detected where the five-point velocity lay outside an ellipse of {Number.Short(Threshold)} median-based standard deviations, "
        + $"set per recording, eye and axis, for at least {Quantity.Time(MinDuration)}"
        + (MinSamples is > 1 and var fewest ? $" and {fewest} samples" : "") + $" ({Papers.EngbertKliegl2003}; {Papers.EngbertMergenthaler2006})."
        + BinocularSentence
        + (Merge is { } merge ? $" Events less than {Quantity.Time(merge)} apart were merged." : "")
        + (MinInterval is { } interval ? $" Events that began less than {Quantity.Time(interval)} after the previous one were discarded." : "")
        + (OutlierSd is { } sd ? $" Events with a peak velocity more than {Number.Short(sd)} standard deviations above the mean were discarded." : "");

    public override IReadOnlyList<Citation> Citations => [Papers.EngbertKliegl2003, Papers.EngbertMergenthaler2006];

    private protected override string Noun => "microsaccades";

    private protected override Events Detect(Gaze gaze, Keys keys, StepContext context)
    {
        var minSamples = MinSamples is null && MinDuration > 0
            ? gaze.AtLeastOneSample(MinDuration, "min_duration", ", or set min_samples")
            : Math.Max(gaze.Samples(MinDuration), MinSamples ?? 0);
        GazeFilter.CountShortRuns(gaze, FivePoint.Width, context);
        List<List<Movement>> candidates = [];
        List<Stretch> discarded = [];
        List<AxisNoise> thresholds = [];
        foreach (var trace in gaze.Traces)
        {
            var (found, noise) = VelocityEllipse.Find(trace, gaze.Rate, Threshold, minSamples, discarded);
            candidates.Add(found);
            for (var axis = 0; axis < noise.Length; axis++)
            {
                thresholds.Add(new(trace.Eye.Name(), trace.Axes[axis].Name, noise[axis].Sigma));
                if (noise[axis].FellBack)
                {
                    context.Warn(FallBackWarning(noise[axis].Sigma), thresholds[^1].Keys);
                }
            }
        }

        var whole = Saccade.Whole(Saccade.Combine(candidates), gaze, discarded);
        var saccades = WithoutOutliers(WithoutOvershoots(Merged(whole, gaze), gaze), keys, context);
        string Listed(AxisNoise noise) => $"{Number.Short(Threshold * noise.Sigma, 3)} deg/s ({Plot.Label(noise.Keys)})";
        var settings = saccades.Count == 0 ? $"The thresholds were {Prose.List(thresholds.Select(Listed))}." : "";
        context.Emit(Tabulate([.. thresholds]), output: "thresholds");
        return Conclude(gaze, new(saccades, discarded, VelocityEllipse.Reach, settings), keys, context);
    }

    private static Movement Joined(Movement first, Movement second, Trace trace) =>
        Movement.Over(new(first.Samples.First, second.Samples.End), trace, Math.Max(first.PeakVelocity, second.PeakVelocity));

    private Table Tabulate(AxisNoise[] noises) => new(
        EyeKey.Of(Array.ConvertAll(noises, noise => noise.Eye)),
        Axis.Of(Array.ConvertAll(noises, noise => noise.Axis)),
        Sigma.Of(Array.ConvertAll(noises, noise => noise.Sigma)),
        Radius.Of(Array.ConvertAll(noises, noise => Threshold * noise.Sigma)));

    private string FallBackWarning(double sigma) => sigma == 0
        ? "The velocity never changes on this axis, so its threshold is 0 and it takes no part in detection."
        : "The median-based velocity noise is 0, as in coarsely quantised data. The standard deviation stands in, "
            + $"which gives a threshold of {Number.Short(Threshold * sigma, 3)} deg/s and may miss small events.";

    private List<Saccade> Merged(List<Saccade> saccades, Gaze gaze)
    {
        var interval = gaze.Samples(Merge ?? 0);
        List<Saccade> merged = [];
        foreach (var saccade in saccades)
        {
            if (merged is [.., var last] && saccade.Samples.First - last.Samples.Last < interval
                && new Stretch(last.Samples.First, saccade.Samples.End) is var both && !gaze.Traces.Any(trace => Saccade.Touches(both, trace.X, 0)))
            {
                merged[^1] = new(both, [.. gaze.Traces.Select((trace, eye) => Joined(last.Eyes[eye], saccade.Eyes[eye], trace))]);
            }
            else
            {
                merged.Add(saccade);
            }
        }

        return merged;
    }

    private List<Saccade> WithoutOvershoots(List<Saccade> saccades, Gaze gaze)
    {
        var interval = gaze.Samples(MinInterval ?? 0);
        List<Saccade> kept = [];
        foreach (var saccade in saccades)
        {
            if (kept.Count == 0 || saccade.Samples.First - kept[^1].Samples.Last >= interval)
            {
                kept.Add(saccade);
            }
        }

        return kept;
    }

    private List<Saccade> WithoutOutliers(List<Saccade> saccades, Keys keys, StepContext context)
    {
        if (OutlierSd is not { } factor || saccades.Count < 2)
        {
            return saccades;
        }

        double[] limits = [.. saccades[0].Eyes
            .Select((_, eye) => saccades.Select(s => s.Eyes[eye].PeakVelocity).ToArray())
            .Select(peaks => Descriptive.Mean(peaks) + (factor * Descriptive.Sd(peaks)))];
        var kept = saccades.FindAll(s => s.Eyes.Where((movement, eye) => movement.PeakVelocity <= limits[eye]).Any());
        if (kept.Count < saccades.Count)
        {
            context.Exclude($"Left out {saccades.Count - kept.Count} of {saccades.Count} events, "
                + $"with peak velocities over {Number.Short(factor)} SD above the mean.", keys);
        }

        return kept;
    }

    private sealed record AxisNoise(string Eye, string Axis, double Sigma)
    {
        public Keys Keys => Keys.Of("eye", Eye).With("axis", Axis);
    }
}
