namespace FixPipe.Reports;

/// <summary>The methods step by step, from the parameters that were really used, and their references.</summary>
internal static class MethodsText
{
    private const int ParagraphLength = 700;

    public static List<Block> Of(RunRecord run) => [new Heading("Methods"), .. Paragraphs(run), new Paragraph(Closing(run)), .. References(run)];

    public static List<Block> References(RunRecord run) => Citations(run) is { Count: > 0 } papers ? [new Heading("References"), .. papers.Select(Entry)] : [];

    public static List<Citation> Citations(RunRecord run) =>
    [
        .. run.Steps.SelectMany(step => step.Result.Step.Citations).DistinctBy(c => new { Short = c.ToString(), c.Title })
            .OrderBy(c => string.Join(' ', c.Authors), StringComparer.OrdinalIgnoreCase).ThenBy(c => c.Year).ThenBy(c => c.Title, StringComparer.Ordinal),
    ];

    /// <summary>Says which results rest on data that a model made up; empty if none does.</summary>
    public static string Simulation(RunRecord run) => run.Steps.Where(step => step.Simulated).Select(step => step.Name).ToList() switch
    {
        [] => "",
        var all when all.Count == run.Steps.Count => "All data in this analysis are simulated; none were recorded from an observer.",
        var most when most.Count > 12 && run.Steps.Count - most.Count <= 5 =>
            $"The results of all steps but {Prose.List(run.Steps.Select(step => step.Name).Except(most))} rest on data that a model simulated.",
        var some => $"The results of these steps rest on simulated data: {Prose.Some(some, 20)}.",
    };

    public static string Software(RunRecord run) =>
        $"The analysis was run with FixPipe {Product.Version}{(run.Steps.Any(s => s.Result.Step.IsRandom) ? $", with the random seed {run.Seed}" : "")}.";

    private static string Closing(RunRecord run) => PlainText.Join(
        Simulation(run),
        Software(run),
        run.Steps.Where(s => !s.Complete).Select(s => s.Name).ToList() is { Count: > 0 } lacking
            ? $"These steps are incomplete: {Prose.Some(lacking, 20)}." : "");

    // Steps that did the same are described once. Paragraphs part where preparing data turns into measuring them.
    public static IEnumerable<Paragraph> Paragraphs(RunRecord run)
    {
        List<Account> told = [];
        List<Phrase> paragraph = [];
        var (measuring, grouping) = (false, "");
        var described = run.Steps.Select(step => new { Step = step, Found = step.Result.Step.MethodsFrom(step.Result) })
            .Where(one => one.Step.Sweep.Count > 0 || $"{one.Step.Result.Step.Methods}{one.Found}{one.Step.Remark}".Length > 0);
        var groups = described.GroupBy(
            one => new
            {
                one.Step.Result.Worded().Methods,
                one.Found,
                Grouping = Grouping(one.Step),
                Sweep = Sweep(one.Step),
                Remark = PlainText.Sentence(one.Step.Remark),
            },
            one => one.Step);
        foreach (var alike in groups)
        {
            var (first, length) = (alike.First(), paragraph.Sum(phrase => phrase.Text.Length));
            var measures = first.Result.Main.Kind == Kind.Table;
            if (length > ParagraphLength || (measures != measuring && length > ParagraphLength / 4))
            {
                yield return new(new RichText(paragraph));
                paragraph = [];
            }

            var grouped = alike.Key.Grouping.Length > 0 && alike.Key.Grouping == grouping ? "Data were pooled in the same way." : alike.Key.Grouping;
            var text = PlainText.Join(Fresh(first, told), alike.Key.Found, grouped, alike.Key.Sweep, alike.Key.Remark);
            var opening = Sentences.Split(text).FirstOrDefault("").TrimEnd('.');
            var names = new Phrase($"[{string.Join("; ", alike.Select(Tag))}]") { Quiet = true };
            paragraph.AddRange([new($"{(paragraph.Count > 0 ? " " : "")}{opening} "), names, new(text[opening.Length..])]);
            (measuring, grouping) = (measures, alike.Key.Grouping);
        }

        if (paragraph.Count > 0)
        {
            yield return new(new RichText(paragraph));
        }
    }

    private static string Tag(StepRecord step) => step.Inputs.Count == 0 ? step.Name : $"{step.Name}, from {Prose.List(step.Inputs)}";

    /// <summary>The step's sentences, with a pointer in place of those that an earlier step of its kind has in the same places.</summary>
    private static string Fresh(StepRecord step, List<Account> told)
    {
        string[] sentences = [.. Sentences.Split(step.Result.Worded().Methods)];
        string[] Unlike(string[] other) => [.. sentences.Where((sentence, i) => other.ElementAtOrDefault(i) != sentence)];

        // A pointer to a longer account would claim things that this step did not do.
        var nearest = told.Where(earlier => earlier.Step.Use == step.Use && earlier.Sentences.Length <= sentences.Length)
            .Select(earlier => earlier with { Sentences = Unlike(earlier.Sentences) })
            .Where(earlier => earlier.Sentences.Length < sentences.Length)
            .OrderBy(earlier => earlier.Sentences.Sum(sentence => sentence.Length))
            .ToList();
        told.Add(new(step, sentences));
        return nearest switch
        {
            [(var other, []), ..] => $"The method given for {other.Name} was used again.",
            [var (other, fresh), ..] when fresh[0] == sentences[0] => $"{PlainText.Join(fresh)} The rest was as for {other.Name}.",
            [var (other, fresh), ..] => $"The method given for {other.Name} was used again, except as follows. {PlainText.Join(fresh)}",
            _ => PlainText.Join(sentences),
        };
    }

    private static string Grouping(StepRecord step)
    {
        // "For each eye" would be untrue of an analysis of one eye.
        bool Single(string key) => step.Result.Main.Items.Select(item => item.Keys[key]).Distinct().ToList() is [not null];
        List<string> kept = [.. step.Kept.Where(key => !Single(key))];
        return step.Pooled.Count == 0 ? ""
            : kept.Count == 0 ? $"Data were pooled over {Nouns.Plurals(step.Pooled)}."
            : $"This was done for each {Prose.List(kept)}, pooling over {Nouns.Plurals(step.Pooled)}.";
    }

    private static string Sweep(StepRecord step)
    {
        static string Values(IReadOnlyList<string> values) =>
            values.Count <= 12 ? Prose.List(values) : $"{values.Count} values from {values[0]} to {values[^1]}";
        var settings = string.Join(", and ", step.Sweep.Select(swept => $"{swept.Name} set to {Values(swept.Values)}"));
        var runs = step.Sweep.Aggregate(1L, (product, swept) => product * swept.Values.Count);

        // The step's sentences state the first values as if they were the only ones.
        return step.Sweep.Count == 0 ? ""
            : runs == 1 ? $"This was run with {settings}."
            : $"This describes the first of {runs} runs, with {settings}{(step.Sweep.Count > 1 ? ", in every combination" : " in turn")}.";
    }

    private static Paragraph Entry(Citation paper)
    {
        var authors = paper.Authors.Count > 1 ? $"{string.Join(", ", paper.Authors.SkipLast(1))}, & {paper.Authors[^1]}" : string.Concat(paper.Authors);
        var source = string.Join(", ", new[] { paper.Journal, paper.Volume }.Where(part => part.Length > 0));
        var end = (paper.Pages.Length > 0 ? $", {paper.Pages.Replace('-', '–')}." : ".") + (paper.Doi.Length > 0 ? $" doi:{paper.Doi}" : "");
        return new($"{authors} ({paper.Year}). {PlainText.Sentence(paper.Title)} " + RichText.Italic(source) + end) { Listed = true };
    }

    private sealed record Account(StepRecord Step, string[] Sentences);
}
