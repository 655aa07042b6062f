using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FixPipe.Steps.Signal;
using FixPipe.Steps.Walks.Lattice;

namespace FixPipe.Steps.Walks;

internal enum Centring
{
    Mean,
    None,
}

/// <summary>A recording of one eye that lies on the lattice.</summary>
internal sealed record SawTrial(Gaze Gaze, SawPath Path);

/// <summary>A step that lays recorded trials on the lattice of the Bayesian walk.</summary>
internal abstract record SawEstimator : SawStep
{
    private protected const string SiteRule =
        " Each eye is treated on its own. A sample's site is floor(position × sites_per_degree) + floor(L / 2), and one step is one sample, so "
        + "pooled trials must agree in rate.";

    private protected const string TrialRule = SiteRule + " A trial that leaves the lattice or has missing samples is left out.";

    [Input(Kind.Gaze, "The trials, with x and y.")]
    public required Reference From { get; init; }

    [Param("Whether each trial is centred on its mean position, or taken as it is.")]
    public Centring Centre { get; init; }

    public override Grouping Grouping => Grouping.PoolReplicates with { PerEye = true, Across = ParameterTable.OwnKeys };

    private protected static Output UsedTrials { get; } = new(Kind.Gaze)
    {
        Name = "used",
        Help = "The trials that entered the likelihood, as they were given. Compare predictions with these.",
    };

    private protected string Centred => Centre == Centring.Mean ? "trials, each centred on its mean," : "trials";

    /// <summary>The group's usable trials, which also go to <see cref="UsedTrials"/>; each of the others is recorded as an exclusion.</summary>
    private protected List<SawTrial> Trials(StepContext context)
    {
        List<SawTrial> trials = [];
        var footprints = new Footprint.Stock(Rho);
        foreach (var item in context.Items(From))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var gaze = item.Load<Gaze>();
            if (Place(gaze, out var why) is not { } sites)
            {
                context.Exclude(why, item.Keys);
                continue;
            }

            Sampling.RequireRate(trials.Count > 0 ? trials[0].Gaze.Rate : gaze.Rate, gaze.Rate, item.Keys);
            trials.Add(new SawTrial(gaze, new SawPath(sites, footprints)));
            context.Emit(item, UsedTrials.Name);
        }

        return trials;
    }

    private protected static (double[] X, double[] Y) Axes(Gaze gaze) =>
        (gaze.Traces[0].X, gaze.Traces[0].Y ?? throw new StepException("The walk has two dimensions, but the gaze has no y. Read both axes."));

    /// <summary>The sites of a whole trial, or null and the reason why it has none.</summary>
    private protected Site[]? Place(Gaze gaze, out string why)
    {
        var (x, y) = Axes(gaze);
        if (gaze.Length < 2 || Runs.HasMissing(x))
        {
            why = gaze.Length < 2 ? "The trial is too short to hold a step."
                : Runs.IsAllMissing(x) ? "The eye was lost throughout the trial."
                : "The trial has missing samples. Cut trials around gaps with segment.between.";
            return null;
        }

        var (centreX, centreY) = Centre == Centring.Mean ? (Descriptive.Mean(x), Descriptive.Mean(y)) : (0, 0);
        var sites = ToSites(x, y, centreX, centreY);
        why = sites is null ? TooWide(Math.Max(Farthest(x, centreX), Farthest(y, centreY))) : "";
        return sites;
    }

    private static double Farthest(double[] axis, double centre) =>
        Math.Max(TensorPrimitives.Max<double>(axis) - centre, centre - TensorPrimitives.Min<double>(axis));

    private string TooWide(double reach)
    {
        double lattice = 10 * Math.Ceiling(((2 * reach * SitesPerDegree) + 2) / 10), density = Number.Round(0.99 * ((Lattice / 2) - 0.5) / reach, 3);
        return $"The trial reaches {Number.Short(reach, 3)} deg from the centre and leaves the lattice. It would fit with "
            + (lattice <= LargestLattice ? $"lattice: {lattice} or " : "") + $"sites_per_degree: {Number.Short(density)}.";
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Site[]? ToSites(double[] x, double[] y, double centreX, double centreY)
    {
        // Simulated positions can lie a whole number of sites from their mean, where its rounding must not choose the site.
        var nudge = Centre == Centring.Mean ? 1e-9 : 0;
        var sites = new Site[x.Length];
        for (var t = 0; t < sites.Length; t++)
        {
            double column = Math.Floor(((x[t] - centreX) * SitesPerDegree) + nudge) + (Lattice / 2);
            double row = Math.Floor(((y[t] - centreY) * SitesPerDegree) + nudge) + (Lattice / 2);
            if (!(column >= 0 && column < Lattice && row >= 0 && row < Lattice))
            {
                return null;
            }

            sites[t] = new Site((int)column, (int)row);
        }

        return sites;
    }
}
