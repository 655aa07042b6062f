using FixPipe.Cli;
using FixPipe.Engine;

namespace FixPipe.Tests.Trust;

/// <summary>
/// A use of every estimator, fit and test, wired from its declaration to the steps of <see cref="Cohort"/>.
/// A new step is taken up unasked. It needs a line here only if it has a required parameter of a new name, or must be made quicker.
/// </summary>
internal static class Catalogue
{
    private const string Walk = "gamma: -2, radius_x: 1, radius_y: 1, phi: 1, lambda: 1, rho: 1, lattice: 61, sites_per_degree: 30";

    private static readonly Dictionary<string, string> Inputs = new()
    {
        ["events"] = "saccades",
        ["with"] = "truth",
        ["gaze"] = "gaze",
        ["spikes"] = "spikes",
        ["fit"] = "fit_motoneuron",
        ["fixations"] = "fixations",
    };

    private static readonly Dictionary<string, string> Required = new()
    {
        ["column"] = "y",
        ["x"] = "x",
        ["y"] = "y",
        ["of"] = "speed",
        ["formula"] = "y ~ x + (1 | site)",
    };

    private static readonly Dictionary<string, string> Settings = new()
    {
        ["estimate.msd"] = "max_lag: 200 ms",
        ["estimate.scaling"] = "from: estimate_msd, ranges: {short: [2 ms, 12 ms], long: [50 ms, 200 ms]}",
        ["estimate.dacf"] = "max_lag: 100 ms",
        ["estimate.spectrum"] = "window: 200 ms, max_frequency: 50 Hz",
        ["estimate.modulation"] = "window: 2 s",
        ["estimate.autocorrelogram"] = "max_lag: 1 s, bin: 20 ms, smooth: 100 ms",
        ["estimate.intervals"] = "bin: 20 ms, smooth: 100 ms",
        ["estimate.hazard"] = "bin: 20 ms, smooth: 100 ms, max_interval: 500 ms",
        ["estimate.rate"] = "from: locked, bin: 200 ms",
        ["estimate.firing_rate"] = "from: locked, sd: 100 ms, resolution: 50 ms",
        ["estimate.time_course"] = "from: epochs, bin: 100 ms",
        ["estimate.density"] = "from: gaze, bandwidth: 0.1 deg",
        ["estimate.quality"] = "from: gaze",
        ["estimate.saw_likelihood"] = "from: pieces, " + Walk,
        ["estimate.saw_activation"] = "from: pieces, window: [-4 ms, 4 ms], " + Walk,
        ["fit.bayesian_saw"] = "from: pieces, max_iterations: 20, " + Walk.Replace("radius_x: 1, ", ""),
        ["estimate.tuning"] = "from: units",
        ["estimate.synchrony"] = "from: units, fixations: fixations, position_bin: 100 deg, shuffles: 5, max_lag: 2 ms",
        ["test.surrogate"] = "statistic: estimate_modulation, column: index, replace: saccades, with: poisson, count: 39",
        ["test.anova"] = "between: group",
        ["test.circular"] = "column: direction",
        ["test.normality"] = "count: 199",
    };

    public static IReadOnlyList<Use> Uses { get; } =
        [.. App.BuiltInSteps().Types.Where(type => type.Name.Split('.')[0] is "estimate" or "fit" or "test").SelectMany(Wire)];

    private static IEnumerable<Use> Wire(StepType type)
    {
        var given = Settings.GetValueOrDefault(type.Name, "");
        var open = type.Parameters.Where(p => p.Required && !$" {given}".Contains($" {p.Name}:")).ToList();
        var others = open.Where(p => p.Name != "from").Select(p => $"{p.Name}: "
            + ((p.Input is null ? Required : Inputs).GetValueOrDefault(p.Name) ?? throw new InvalidOperationException($"{type.Name} needs {p.Name}.")));
        string[] leading = open.Find(p => p.Name == "from")?.Input.Kind switch
        {
            null => [""],
            { } kind when kind.HasFlag(Kind.Table) => ["rows"],
            Kind.Events => ["saccades"],
            Kind.Gaze when open.Exists(p => p.Name == "spikes") => ["eye"],
            Kind.Gaze when open.Exists(p => p is { Input: not null, Name: not "from" }) => ["gaze"],
            Kind.Gaze => ["drift"],
            _ => ["drift", "saccades"],
        };
        foreach (var (index, from) in leading.Index())
        {
            string[] entries = [$"use: {type.Name}", from.Length > 0 ? $"from: {from}" : "", given, from == "rows" ? "by: [study]" : "", .. others];
            yield return new(type.Name.Replace('.', '_') + (index > 0 ? $"_{from}" : ""), string.Join(", ", entries.Where(e => e.Length > 0)), from == "rows");
        }
    }

    /// <param name="Name">The step's name in the pipeline.</param>
    /// <param name="Entries">Its entries.</param>
    /// <param name="OfTable">Whether it works on a table of measures, and not on recordings.</param>
    internal sealed record Use(string Name, string Entries, bool OfTable)
    {
        public override string ToString() => $"{Name}: {{{Entries}}}";
    }
}
