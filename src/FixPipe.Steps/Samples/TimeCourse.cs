using FixPipe.Steps.Drift;
using FixPipe.Steps.Preprocessing;
using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Samples;

[Step("estimate.time_course", 1, "Averages position, speed, pupil size or vergence over trials, at each time.", Details =
    "Items meet on their own clock, so cut them with segment.around first. n counts the items that have a value at that time. Each item is corrected "
    + "by the mean of its own valid samples in baseline; one without any is left out and counted. speed is the five-point speed, and vergence is "
    + "left x − right x, which has no key eye. With bin, each item gives the mean of its valid samples in each bin; time is then the bin's left edge, "
    + "and recordings of different rates can be pooled, except for speed.")]
internal sealed record TimeCourse : Step
{
    private static readonly Field Centre = new(Plot.Centre, "Bin centre", "s");

    [Input(Kind.Gaze, "The trials or epochs.")]
    public required Reference From { get; init; }

    [Param("The measure to average.")]
    public required Channel Of { get; init; }

    [Param("A window whose mean is subtracted from each item, such as [-200 ms, 0 s]. It holds its start but not its end.", Unit.Seconds)]
    public Interval? Baseline { get; init; }

    [Param("Divides by the baseline instead, so that 1 means no change.")]
    public bool Relative { get; init; }

    [Param("The width of bins, counted from the start of the items. By default every sample is a point.", Unit.Seconds, Positive = true)]
    public double? Bin { get; init; }

    public override IReadOnlyList<Output> Outputs =>
        [new(Kind.Table, [.. CurveAverage.Fields(Channels.Time, Mean), .. Bin is null ? [] : new[] { Centre }])];

    public override Grouping Grouping => Grouping.PoolReplicates with { PerEye = Of != Channel.Vergence };

    public override string Methods => Of.Field().Label
        + Of switch { Channel.Vergence => " (left minus right horizontal position)", Channel.Speed => " (a five-point difference)", _ => "" }
        + (Bin is { } bin ? $" was averaged in bins of {Quantity.Time(bin)}" : " was averaged at each sample")
        + (Baseline is { } window ? $", after {(Relative ? "dividing by" : "subtracting")} each trial's mean {Segments.Show(window)}." : ".");

    public override IReadOnlyList<Drawing> Drawings => [new($"{Mean.Label} against time.", result => GroupCurves.Of(result.Main.Table, Channels.Time, Mean))];

    private Field Mean => Of.Field() switch
    {
        var own when Baseline is null => own with { Name = "mean" },
        var own when Relative => new("mean", $"{own.Label} / baseline"),
        var own => own with { Name = "mean", Label = $"{own.Label} change" },
    };

    public override IEnumerable<Problem> Check()
    {
        if (Baseline is { Length: <= 0 } window)
        {
            yield return new("baseline", $"The baseline must end after it starts, but runs {Segments.Show(window)}.");
        }

        if (Relative && Baseline is null)
        {
            yield return new("relative", "relative divides by a baseline. Give one, such as baseline: [-200 ms, 0 s].");
        }
        else if (Relative && Of is not (Channel.Pupil or Channel.Speed))
        {
            yield return new("relative", $"The baseline of {Of.Name()} can be zero or negative, so it cannot be divided out. Leave relative out.");
        }
    }

    public override void Run(StepContext context)
    {
        var items = context.Items(From);
        var average = new CourseAverage();
        double? groupRate = null, origin = null;
        var lacking = 0;
        foreach (var item in items)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var gaze = item.Load<Gaze>();
            if (Of.Of(gaze, gaze.Traces[0]) is not { } samples)
            {
                context.Exclude(++lacking < items.Count ? Of.Lack() : throw new StepException(Of.Lack()), item.Keys);
                continue;
            }

            groupRate ??= gaze.NominalRate;
            if (Bin is null || Of == Channel.Speed)
            {
                Sampling.RequireRate(groupRate.Value, gaze.Rate, item.Keys);
            }

            var rate = SamplingRate.Same(groupRate.Value, gaze.Rate) ? groupRate.Value : gaze.NominalRate;
            var course = Corrected(Course.OnGrid(gaze, samples, rate), rate);
            if (course is null)
            {
                context.Exclude($"No valid sample lies in the baseline{(Relative ? ", or its mean is 0" : "")}.", item.Keys);
            }
            else if (Bin is { } bin)
            {
                gaze.AtLeastOneSample(bin, "bin");
                average.Add(course.Binned(origin ??= FirstEdge(items, bin, rate), bin, rate));
            }
            else
            {
                average.Add(course);
            }
        }

        WarnOfClocks(items, average, groupRate ?? double.NaN, context);
        context.Emit(Tabulate(average, origin ?? 0, groupRate ?? double.NaN));
    }

    // A window's start was rounded to a sample, which differs between rates. Where it is that near a multiple of the bin, it means that multiple.
    private static double FirstEdge(IReadOnlyList<Item> items, double bin, double rate)
    {
        var start = Course.Nearest(items.Min(item => item.Handle.Extent?.Start ?? double.PositiveInfinity) * rate) / rate;
        var multiple = Math.Round(start / bin) * bin;
        return Math.Abs(multiple - start) * rate < 0.501 ? multiple : start;
    }

    private Course? Corrected(Course course, double rate)
    {
        if (Baseline is not { } window)
        {
            return course;
        }

        var level = course.Mean(window, rate);
        return double.IsNaN(level) || (Relative && level <= 0)
            ? null
            : course with { Values = Array.ConvertAll(course.Values, value => Relative ? value / level : value - level) };
    }

    private void WarnOfClocks(IReadOnlyList<Item> items, CourseAverage average, double rate, StepContext context)
    {
        var extents = items.Select(item => item.Handle.Extent).OfType<Interval>().DefaultIfEmpty().ToList();
        var recorded = new Interval(extents.Min(extent => extent.Start), extents.Max(extent => extent.End));
        if (average is { Courses: > 1, AllApart: true } || (average.Courses == 1 && Baseline is not null && extents.TrueForAll(Alone)))
        {
            context.Warn("The items have no time in common, so nothing was averaged. Give them one clock with segment.around.");
        }
        else if (Baseline is { } window && Math.Max(recorded.Start - window.Start, window.End - recorded.End) * rate > 1)
        {
            context.Warn($"The baseline, {Segments.Show(window)}, reaches past the data, which run from {Number.Short(recorded.Start, 7)} s to "
                + $"{Number.Short(recorded.End, 7)} s. Move it, or cut a window that holds it with segment.around.");
        }
        else if (average.Courses == 0)
        {
            context.Warn("No item has a valid sample in the baseline, so the result is empty. Widen it, or fill blinks with filter.interpolate.");
        }

        // A baseline on a session's clock lies in one trial alone.
        bool Alone(Interval extent) => extents.Count > 1 && extents.Count(other => other.Start < extent.End && extent.Start < other.End) == 1;
    }

    private Table Tabulate(CourseAverage average, double origin, double rate)
    {
        double Edge(double index) => Math.Round(origin + (index * Bin.GetValueOrDefault()), 9);
        var table = average.ToTable(point => Bin is null ? point / rate : Edge(point), Mean);
        if (Bin is { } bin)
        {
            table = table.With(Centre.Of(Array.ConvertAll(table.Numbers(Channels.Time.Name), edge => Math.Round(edge + (bin / 2), 9))));
        }

        return Of == Channel.Speed ? table.With(table[Mean.Name].At(rate)) : table;
    }
}
