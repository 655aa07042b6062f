namespace FixPipe.Reports;

/// <summary>The counts that the methods give of a chain of selections. Where it ran several times, as in a sweep, they are ranges.</summary>
internal static class ExclusionText
{
    /// <summary>The step's words, with the number of items that it dropped after their first sentence.</summary>
    public static string Counted(string words, StepRecord step, List<Sieve> runs)
    {
        var lost = Nouns.Count(runs.Select(sieve => sieve.Fates.Count(fate => fate.Step == step.Name && fate.Reason is not null)), runs[0].Noun);
        return Sentences.Split(words).ToList() is [var first, .. var rest] ? PlainText.Join([$"{first.TrimEnd('.')} ({lost}).", .. rest]) : "";
    }

    /// <summary>A line for each chain that lost something, such as "kept: 13 of 20 trials kept (wrong: 4, blink: 3)".</summary>
    public static IEnumerable<string> ForConsole(RunRecord run)
    {
        foreach (var runs in Sieve.All(run).GroupBy(sieve => sieve.Steps[^1].Name))
        {
            var reasons = runs.SelectMany(sieve => sieve.Reasons).Distinct()
                .Select(reason => $"{reason}: {Nouns.Span(runs.Select(sieve => sieve.Fates.Count(fate => fate.Reason == reason)))}").ToList();
            var all = Nouns.Count(runs.Select(sieve => sieve.Fates.Count), runs.First().Noun);
            if (reasons.Count > 0)
            {
                yield return $"{runs.Key}: {Nouns.Span(runs.Select(sieve => sieve.Fates.Count(sieve.Keeps)))} of {all} kept ({Prose.Some(reasons, 8)})";
            }
        }
    }

    /// <summary>Without a full stop, since the table may be named after it.</summary>
    public static string Left(List<Sieve> runs)
    {
        var subjects = runs.SelectMany(sieve => sieve.Fates.GroupBy(fate => fate.Subject).Select(subject => subject.Count(sieve.Keeps))).ToList();
        var all = Nouns.Count(runs.Select(sieve => sieve.Fates.Count), runs[0].Noun);
        var kept = Nouns.Span(runs.Select(sieve => sieve.Fates.Count(sieve.Keeps)));
        return $"Of {all}, {kept} remained" + (subjects.Count > runs.Count ? $", {Nouns.Span(subjects)} for each subject" : "");
    }
}
