using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Drift;

[Step("estimate.quality", 1, "Describes each recording and eye: its length, data loss, precision and spread.", Details =
    "samples includes the missing ones. rms_s2s is the root mean square distance between successive valid samples. bcea is the area of the bivariate "
    + "contour ellipse, −2π ln(1 − coverage) σx σy √(1 − ρ²); like mean_y it is empty without a y.")]
internal sealed record Quality : Step
{
    private static readonly Field[] Measures =
    [
        new("samples", "Samples"), new("missing", "Missing"), new("rate", "Rate", "Hz"), new("mean_x", "Mean x", "deg"), new("mean_y", "Mean y", "deg"),
        new("rms_s2s", "RMS-S2S", "deg"), new("bcea", "BCEA", "deg²"),
    ];

    [Input(Kind.Gaze, "The recordings.")]
    public required Reference From { get; init; }

    [Param("The share of normally distributed positions that the ellipse of bcea holds.", Unit.Fraction, Positive = true, Max = 0.9999)]
    public double Coverage { get; init; } = 0.68;

    public override IReadOnlyList<Output> Outputs => [new(Kind.Table, Measures)];

    public override Grouping Grouping => Grouping.PerItem with { PerEye = true };

    public override string Methods =>
        "Data quality was measured in each recording and eye by the number of missing samples, the root mean square distance between successive samples "
        + $"(RMS-S2S) and the area of the bivariate contour ellipse (BCEA) that holds {Quantity.Show(Coverage, Unit.Fraction)} of the positions.";

    public override void Run(StepContext context)
    {
        var gaze = context.One<Gaze>(From);
        var trace = gaze.Traces[0];
        using Scratch horizontal = new(gaze.Length), vertical = new(gaze.Length);
        ReadOnlySpan<double> x = Runs.CopyValid(trace.X, horizontal.Span), y = Runs.CopyValid(trace.Y, vertical.Span);
        var area = double.NaN;
        if (!y.IsEmpty)
        {
            var covariance = Descriptive.Covariance(x, y);
            var determinant = (Descriptive.Variance(x) * Descriptive.Variance(y)) - (covariance * covariance);
            area = -2 * Math.PI * Portable.Log(1 - Coverage) * Math.Sqrt(Math.Max(determinant, 0));
        }

        var precision = Math.Sqrt(trace.Axes.Sum(axis => MeanSquaredStep(axis.Samples)));
        double[] values = [gaze.Length, gaze.Length - x.Length, gaze.Rate, Descriptive.Mean(x), Descriptive.Mean(y), precision, area];
        var table = Tables.OfRows(Measures, values);
        context.Emit(table.With(table["rms_s2s"].At(gaze.NominalRate)));
    }

    private static double MeanSquaredStep(double[] samples)
    {
        double sum = 0, count = 0;
        for (var i = 1; i < samples.Length; i++)
        {
            if (samples[i] - samples[i - 1] is var step && !double.IsNaN(step))
            {
                (sum, count) = (sum + (step * step), count + 1);
            }
        }

        return sum / count;
    }
}
