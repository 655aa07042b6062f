using System.Text;

namespace FixPipe.Engine;

/// <summary>Compares two findings: which results differ, and the first causes upstream of them.</summary>
internal sealed class Comparison
{
    private readonly List<string> causes = [], harmless = [];
    private readonly List<(string Name, IReadOnlyList<string> Lines)> differing = [];
    private readonly Tolerance tolerance;
    private int compared;

    public Comparison(Findings before, Findings now, Tolerance tolerance)
    {
        this.tolerance = tolerance;
        var old = before.Steps.ToDictionary(step => step.Name);
        // Per step: the changes at or above it. They are causes once any result below them differs.
        Dictionary<string, List<string>> upstream = [];
        HashSet<string> moved = [], disturbed = [];
        foreach (var step in now.Steps)
        {
            if (!old.Remove(step.Name, out var was))
            {
                harmless.Add($"{step.Name}: this step is new");
                continue;
            }

            List<string> changes = [.. Changes(was, step)];
            if (changes.Count > 0 || step.Reads.Any(disturbed.Contains))
            {
                disturbed.Add(step.Name);
            }

            changes.AddRange(was.Version == step.Version || was.Use != step.Use ? [] : [$"version of {step.Use} {was.Version} → {step.Version}"]);
            changes = changes.ConvertAll(change => $"{step.Name}: {change}");
            harmless.AddRange(changes);
            changes.InsertRange(0, step.Reads.SelectMany(input => upstream.GetValueOrDefault(input, [])).Distinct());
            var (differs, identical) = CompareResults(was, step, disturbed.Contains(step.Name));

            // A change that left a step's results as they were cannot be the cause of anything below it.
            upstream[step.Name] = identical ? [] : changes;
            if (differs && !step.Reads.Any(moved.Contains) && changes.Count == 0)
            {
                changes.Add($"{step.Name}: " + (before.Seed != now.Seed ? $"the pipeline's seed {before.Seed} → {now.Seed}"
                    : $"no input, parameter or step version differs, so the recorded numbers were edited or the program computes otherwise (FixPipe "
                        + $"{before.Version} → {now.Version})"));
            }

            causes.AddRange(differs ? [.. changes.Except(causes)] : []);
            if (differs || step.Reads.Any(moved.Contains))
            {
                moved.Add(step.Name);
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

    private (bool Differs, bool Identical) CompareResults(StepFindings was, StepFindings now, bool disturbed)
    {
        var count = differing.Count;

        // The absolute part is for rounding about zero. After a real change it would hide a move among tiny p values.
        var allowed = disturbed ? tolerance with { Absolute = 0 } : tolerance;
        foreach (var result in was.Results)
        {
            compared++;
            var other = now.Results.FirstOrDefault(r => r.Name == result.Name);
            List<string> lines = other is null ? ["gone"] : [.. new TableComparison(result, other, allowed).Differences()];

            // Within the tolerance a hash may differ by rounding. After a changed input or parameter it is not given that benefit.
            if (lines.Count == 0 && other is not null && other.Hash != result.Hash && !(result.IsWhole && other.IsWhole)
                && other.Columns.SequenceEqual(result.Columns))
            {
                (disturbed ? lines : harmless).Add($"{(disturbed ? "" : $"{result.Name}: ")}its hash differs, "
                    + "in rows or digits that are not recorded (\"fixpipe lock --full\" records all rows)");
            }

            differing.AddRange(lines.Count == 0 ? [] : [(result.Name, lines)]);
        }

        // An output folder lacks the results that were not saved, gaze above all, so nothing is known of those.
        return (differing.Count > count, differing.Count == count && was.Results.Any(r => r.Name == was.Name)
            && was.Results.All(r => now.Results.Any(other => other.Hash == r.Hash)));
    }
}
