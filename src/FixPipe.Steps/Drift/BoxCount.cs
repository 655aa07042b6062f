using System.Numerics.Tensors;
using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Drift;

[Step("estimate.box_count", 2, "Measures retinal slip as the number of boxes that gaze visits in a window of time.", Details =
    "Each item is cut into consecutive windows. A grid is laid from each window's lowest x and y, and the boxes that hold a sample are counted, so "
    + "the count can reach the number of samples at most. Windows with a missing sample are left out. The mean is over each item's windows first, "
    + "then over the items, with their sd and number n. Pooled items must agree in rate to 0.5 %.")]
internal sealed record BoxCount : Step
{
    private static readonly Field Time = new("time", "Time", "s"), Boxes = new("boxes", "Boxes visited");

    [Input(Kind.Gaze, "The recordings.")]
    public required Reference From { get; init; }

    [Param("The side of a box; the default is about the width of a foveal cone.", Unit.Degrees, Positive = true)]
    public double Size { get; init; } = 0.01;

    [Param("The length of a window.", Unit.Seconds, Positive = true)]
    public double Window { get; init; } = 0.05;

    public override IReadOnlyList<Output> Outputs =>
    [
        new(Kind.Table, Boxes, CurveAverage.Sd, CurveAverage.Count),
        new(Kind.Table, CurveAverage.Fields(Time, Boxes))
        {
            Name = "course",
            Help = "The count in each window, by its start. Time is the items' own if they all start together, as after segment.around, else from each start.",
        },
    ];

    public override Grouping Grouping => Grouping.PoolReplicates with { PerEye = true };

    public override string Methods =>
        $"Retinal slip was measured as the number of boxes of side {Quantity.Angle(Size)} that gaze visited in windows of {Quantity.Time(Window)} "
        + $"({Papers.EngbertMergenthaler2006}).";

    public override IReadOnlyList<Citation> Citations => [Papers.EngbertMergenthaler2006];

    public override IReadOnlyList<Drawing> Drawings =>
    [
        new(
            "Boxes visited in each window. Bands span one standard deviation to each side of the mean.",
            result => Plot.Curves(result["course"].Table, Time, Boxes, CurveAverage.Sd)),
    ];

    public override void Run(StepContext context)
    {
        var course = new CurveAverage();
        List<double> means = [];
        (double Rate, double Start, int Width)? first = null;
        var aligned = true;
        foreach (var item in context.Items(From))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var gaze = item.Load<Gaze>();
            var (rate, start, width) = first ??= (gaze.NominalRate, gaze.NominalStart, gaze.AtLeastOneSample(Window, "window"));
            Sampling.RequireRate(rate, gaze.Rate, item.Keys);
            aligned &= gaze.SampleAt(start) == 0;
            var counts = Count(gaze.Traces[0], width, Size);
            course.Add(counts);
            if (Descriptive.Present(counts) is { Length: > 0 } whole)
            {
                means.Add(Descriptive.Mean(whole));
            }
            else
            {
                context.Exclude($"No window of {Quantity.Time(Window)} is free of missing samples.", item.Keys);
            }
        }

        if (means.Count > 0 && first is { } grid)
        {
            var mean = Boxes.Of(Descriptive.Mean([.. means])).At(grid.Rate);
            var start = aligned ? grid.Start : 0;
            context.Emit(new Table(mean, CurveAverage.Sd.Of(Descriptive.Sd([.. means])), CurveAverage.Count.Of(means.Count)));
            context.Emit(course.ToTable(Time, i => Math.Round(start + (i * grid.Width / grid.Rate), 12), Boxes, grid.Rate), output: "course");
        }
    }

    /// <summary>The boxes visited in each whole window; NaN where a sample is missing.</summary>
    internal static double[] Count(Trace trace, int width, double size)
    {
        var counts = new double[trace.X.Length / width];
        HashSet<(long, long)> visited = [];
        for (var window = 0; window < counts.Length; window++)
        {
            ReadOnlySpan<double> x = trace.X.AsSpan(window * width, width), y = (trace.Y ?? trace.X).AsSpan(window * width, width);
            double left = TensorPrimitives.Min(x), bottom = TensorPrimitives.Min(y);
            visited.Clear();
            for (var i = 0; i < width; i++)
            {
                // Quantised positions lie on the edges, where rounding must not choose the box.
                visited.Add(((long)(((x[i] - left) / size) + 1e-9), (long)(((y[i] - bottom) / size) + 1e-9)));
            }

            counts[window] = Runs.HasMissing(x) ? double.NaN : visited.Count;
        }

        return counts;
    }
}
