using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Samples;

[Step("table.samples", 1, "Turns gaze into a table with a row for each sample and eye, for formulas and plots.", Details =
    "speed is the five-point speed, empty within two samples of a gap or an end. vergence is left x − right x, and stands in the rows of both eyes. "
    + "y, pupil and vergence are there if the recording has them. After filter.interpolate of position, filled is 1 where x and y were not observed.")]
internal sealed record SampleTable : Step
{
    private static readonly Field Filled = new("filled", "Interpolated");

    [Input(Kind.Gaze, "The recordings.")]
    public required Reference From { get; init; }

    [Param("The time from one row to the next, as a whole number of samples. Nothing is averaged. By default every sample has a row.",
        Unit.Seconds, Positive = true)]
    public double? Every { get; init; }

    public override IReadOnlyList<Output> Outputs =>
        [new(Kind.Table, [Field.ForKey("eye"), Channels.Time, .. Enum.GetValues<Channel>().Select(channel => channel.Field()), Filled])];

    public override string Methods => (Every is { } every ? $"Gaze was sampled every {Quantity.Time(every)}" : "Gaze was analysed sample by sample")
        + $", with speed from a five-point difference ({Papers.EngbertKliegl2003}).";

    public override IReadOnlyList<Citation> Citations => [Papers.EngbertKliegl2003];

    public override IReadOnlyList<Drawing> Drawings => [new("Eye position against time.", result => ItemPlot.Traces(result.Input(From).Items))];

    public override void Run(StepContext context)
    {
        var gaze = context.One<Gaze>(From);
        var stride = Every is { } every ? gaze.AtLeastOneSample(every, "every") : 1;
        int[] rows = [.. Enumerable.Range(0, (gaze.Length + stride - 1) / stride).Select(row => row * stride)];
        var times = Channels.Time.Of(Array.ConvertAll(rows, i => TimeOf(gaze, i)));
        foreach (var eye in gaze.Traces)
        {
            List<Column> columns = [times];
            foreach (var channel in Enum.GetValues<Channel>())
            {
                if (channel.Of(gaze, eye) is { } samples)
                {
                    var column = channel.Field().Of(samples).Take(rows);
                    columns.Add(channel == Channel.Speed ? column.At(gaze.NominalRate) : column);
                }
            }

            if (eye.Filled is { } filled)
            {
                columns.Add(Filled.Of(Array.ConvertAll(rows, i => double.IsNaN(eye.X[i]) && !double.IsNaN(filled.X[i]) ? 1.0 : 0)));
            }

            context.Emit(new Table(columns), Keys.Of("eye", eye.Eye.Name()));
        }
    }

    // Epochs share their times, so that rows can be averaged along them. A whole recording keeps its clock, on which its events lie.
    private static double TimeOf(Gaze gaze, int sample)
    {
        var first = Math.Round(gaze.Start * gaze.Rate);
        return first < 0 && first / gaze.Rate == gaze.Start ? (first + sample) / gaze.NominalRate : gaze.TimeOf(sample);
    }
}
