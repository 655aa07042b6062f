using System.Text.RegularExpressions;

namespace FixPipe.Formats;

/// <summary>Lists the patterns and trial variables among a file's messages, and looks for those that mark trials.</summary>
internal sealed partial class MessageGuess
{
    private const int MostPatterns = 20;

    private readonly List<(string Name, string Value)> variables = [];
    private readonly List<(string Pattern, int Count)> patterns;

    public MessageGuess(Messages messages)
    {
        List<string> labels = [], others = [];
        foreach (var text in messages.All.Select(message => message.Plain.Text).Where(text => !Housekeeping().IsMatch(text)))
        {
            var set = TrialVariables.In(text, labels).ToList();
            variables.AddRange(set);
            others.AddRange(set.Count == 0 ? [Numbers().Replace(text, "*")] : []);
        }

        // Messages that start alike and go on in many ways, as with the name of a picture, are one pattern.
        patterns = [.. others.GroupBy(text => text.Split(' ')[0])
            .SelectMany(alike => alike.Distinct().Count() > 4 ? alike.Select(_ => alike.Key + " *") : alike)
            .CountBy(pattern => pattern).Select(pattern => (pattern.Key, pattern.Value))];
    }

    public IEnumerable<(string Name, string Value)> Facts
    {
        get
        {
            var frequent = patterns.OrderByDescending(pattern => pattern.Count).Select(pattern => $"{pattern.Count} × {Excerpt.Of(pattern.Pattern, 80)}");
            var values = variables.GroupBy(set => set.Name, set => Excerpt.Of(set.Value, 24))
                .Select(variable => $"{Excerpt.Of(variable.Key)} ({Prose.Some(variable.Distinct(), 4)})");
            return new[] { ("messages", Prose.Some(frequent, MostPatterns, "\n")), ("variables", Prose.Some(values, 2 * MostPatterns, "\n")) }
                .Where(fact => fact.Item2.Length > 0);
        }
    }

    /// <summary>EyeLink's convention, or else the one pattern that speaks of a trial's start; null without either.</summary>
    public TrialMarks? Trials()
    {
        if (patterns.Exists(found => found.Pattern.StartsWith("TRIALID ", StringComparison.Ordinal)))
        {
            return new();
        }

        string? Only(Regex words) => patterns.FindAll(found => words.IsMatch(found.Pattern)) is [{ Pattern.Length: < 100 } only] ? only.Pattern : null;
        return Only(Start()) is not { } start ? null
            : new() { Start = start.Count('*') == 1 ? start.Replace("*", "{trial}") : start, End = Only(End()) ?? TrialMarks.UsualEnd };
    }

    [GeneratedRegex(@"(?<![A-Za-z0-9.])-?[0-9]+(\.[0-9]+)?(?![A-Za-z0-9])|(?<=\b[A-Za-z_]+)[0-9]+\b")]
    private static partial Regex Numbers();

    // What EyeLink's host writes of its own settings and calibrations.
    [GeneratedRegex(@"^(!CAL|!MODE|VALIDATE|RECCFG|ELCL|THRESHOLDS|DRIFTCORRECT|CAMERA_LENS|PUPIL_DATA_TYPE|RETRACE_INTERVAL|(GAZE|DISPLAY)_COORDS|$)")]
    private static partial Regex Housekeeping();

    [GeneratedRegex(@"(start|begin).?trial|trial[\W_]*(start|begin|onset)|^trial[ _]?\*$", RegexOptions.IgnoreCase)]
    private static partial Regex Start();

    [GeneratedRegex(@"(stop|end).?trial|trial[\W_]*(stop|end|offset)", RegexOptions.IgnoreCase)]
    private static partial Regex End();
}
