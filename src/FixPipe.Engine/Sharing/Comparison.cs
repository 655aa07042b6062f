using System.Text;

namespace FixPipe.Engine;

/// <summary>Compares two findings: which results differ, and the first causes upstream of them.</summary>
internal sealed class Comparison
{
    private readonly List<string> causes = [], harmless = [];
    private readonly List<(string Name, IReadOnlyList<string> Lines)> differing = [];

    // Per step: the changes at or above it. They are causes once any result below them differs.
    private readonly Dictionary<string, List<string>> upstream = [];

    // The steps at or below a result that differs, and those at or below a changed input or parameter.
    private readonly HashSet<string> moved = [], disturbed = [];
    private readonly Tolerance tolerance;
    private readonly bool upgraded;
    private int compared;

    public Comparison(Findings before, Findings now, Tolerance tolerance)
    {
        (this.tolerance, upgraded) = (tolerance, before.Version != now.Version);
        var old = before.Steps.ToDictionary(step => step.Name);
        var lastResort = before.Seed != now.Seed
            ? $"the pipeline's seed {before.Seed} → {now.Seed}"
            : "no input, parameter or step version differs, so the recorded numbers were edited or the program computes otherwise "
                + $"(FixPipe {before.Version} → {now.Version})";
        foreach (var step in now.Steps)
        {
            if (old.Remove(step.Name, out var was))
            {
                CompareStep(was, step, lastResort);
            }
            else
            {
                harmless.Add($"{step.Name}: this step is new");
            }
        }

        harmless.RemoveAll(causes.Contains);
        causes.AddRange(old.Keys.Select(name => $"{name}: this step is gone"));
        differing.AddRange(old.Values.SelectMany(step => step.Results).Select(result => (result.Name, (IReadOnlyList<string>)["gone"])));
        compared += old.Values.Sum(step => step.Results.Count);
    }

    public bool Agrees => differing.Count == 0;

    public override string ToString()
    {
        var text = new StringBuilder(Agrees
            ? $"All {Prose.Count(compared, "result")} agree (tolerance: {tolerance}).\n"
            : $"{differing.Count} of {Prose.Count(compared, "result")} differ (tolerance: {tolerance}).\n");
        void Section(string title, IEnumerable<string> lines) => text.AppendJoin("", lines.Select((line, i) => $"{(i == 0 ? $"\n{title}\n" : "")}  {line}\n"));
        Section("First cause", causes.Take(1));
        Section("Further causes", causes.Skip(1));
        Section("Results that differ", differing.SelectMany(result => result.Lines.Select(line => $"  {line}").Prepend(result.Name)));
        Section("Changes that moved no recorded number", harmless);
        return text.ToString();
    }

    private static IEnumerable<string> Changes(StepFindings was, StepFindings now) => was.Use != now.Use
        ? [$"use {was.Use} → {now.Use}"]
        : Forecast.FileChanges(was.Files, now.Files).Select(change => $"input {change}").Concat(Forecast.SettingChanges(was.Parameters, now.Parameters));

    private void CompareStep(StepFindings was, StepFindings now, string lastResort)
    {
        List<string> own = [.. Changes(was, now)];

        // A later release may add a parameter, whose default the earlier findings lack.
        var added = was.Use == now.Use && (upgraded || was.Version != now.Version) ? now.Parameters.Keys.Except(was.Parameters.Keys).Count() : 0;
        if (own.Count > added || now.Reads.Any(disturbed.Contains))
        {
            disturbed.Add(now.Name);
        }

        if (was.Use == now.Use && was.Version != now.Version)
        {
            own.Insert(own.Count > added ? own.Count : 0, $"version of {now.Use} {was.Version} → {now.Version}");
        }

        own = own.ConvertAll(change => $"{now.Name}: {change}");
        harmless.AddRange(own);
        List<string> changes = [.. now.Reads.SelectMany(input => upstream.GetValueOrDefault(input, [])).Distinct(), .. own];
        var (differs, identical) = CompareResults(was, now, disturbed.Contains(now.Name));
        var inputMoved = now.Reads.Any(moved.Contains);
        if (differs && !inputMoved && changes.Count == 0)
        {
            changes.Add($"{now.Name}: {lastResort}");
        }

        // A change that left a step's results as they were cannot be the cause of anything below it.
        upstream[now.Name] = identical ? [] : changes;
        causes.AddRange(differs ? [.. changes.Except(causes)] : []);
        if (differs || inputMoved)
        {
            moved.Add(now.Name);
        }
    }

    private (bool Differs, bool Identical) CompareResults(StepFindings was, StepFindings now, bool afterChange)
    {
        var count = differing.Count;

        // The absolute part is for rounding about zero. After a real change it would hide a move among tiny p values.
        var allowed = afterChange ? tolerance with { Absolute = 0 } : tolerance;
        foreach (var result in was.Results)
        {
            compared++;
            var other = now.Results.FirstOrDefault(r => r.Name == result.Name);
            List<string> lines = other is null ? ["gone"] : [.. new TableComparison(result, other, allowed).Differences()];

            // Within the tolerance a hash may differ by rounding. After a changed input or parameter it is not given that benefit.
            if (lines.Count == 0 && other is not null && other.Hash != result.Hash && !(result.IsWhole && other.IsWhole)
                && other.Columns.SequenceEqual(result.Columns))
            {
                (afterChange ? lines : harmless).Add($"{(afterChange ? "" : $"{result.Name}: ")}its hash differs, "
                    + "in rows or digits that are not recorded (\"fixpipe lock --full\" records all rows)");
            }

            differing.AddRange(lines.Count == 0 ? [] : [(result.Name, lines)]);
        }

        // An output folder lacks the results that were not saved, gaze above all, so nothing is known of those.
        return (differing.Count > count, differing.Count == count && was.Results.Any(r => r.Name == was.Name)
            && was.Results.All(r => now.Results.Any(other => other.Hash == r.Hash)));
    }
}
