using System.Text.RegularExpressions;

namespace FixPipe.Reports;

/// <summary>The methods as a paper tells them: in a reader's order, each thing once, and without the names of steps.</summary>
internal sealed partial class ManuscriptMethods
{
    private const int ParagraphLength = 900;

    private readonly RunRecord run;
    private readonly StepRoles roles;
    private readonly HashSet<string> told = [];

    private ManuscriptMethods(RunRecord run) => (this.run, roles) = (run, new(run));

    /// <param name="run">The run.</param>
    /// <param name="selections">What its exclusions kept and lost.</param>
    /// <param name="table">The label of the table that counts them.</param>
    public static List<Block> Of(RunRecord run, IReadOnlyList<Sieve> selections, string table)
    {
        var methods = new ManuscriptMethods(run);
        List<Block> blocks = [new Heading("Methods")];
        foreach (var part in Enum.GetValues<MethodsPart>().Where(part => part != MethodsPart.None))
        {
            List<RichText> accounts = [.. part == MethodsPart.Exclusions ? methods.Exclusions(selections, table) : [], .. methods.Accounts(part)];
            blocks.AddRange(Paragraphs(part, accounts.Where(account => account.Phrases.Count > 0).Select(Signed)));
        }

        var lacking = run.Steps.All(step => step.Complete) ? "" : "Part of it could not be completed.";
        return [.. blocks, new Paragraph(PlainText.Join(MethodsText.Software(run), lacking))];
    }

    private static RichText Signed(RichText text) => new(text.Phrases.Select(phrase => phrase with { Text = Minus().Replace(phrase.Text, "−") }));

    private static IEnumerable<Paragraph> Paragraphs(MethodsPart part, IEnumerable<RichText> accounts)
    {
        RichText? text = null;
        var lead = RichText.Bold($"{part}. ");
        foreach (var account in accounts)
        {
            if ($"{text}".Length > ParagraphLength && $"{account}".Length > ParagraphLength / 6)
            {
                yield return new(lead + text!);
                (text, lead) = (null, "");
            }

            text = text is null ? account : text + " " + account;
        }

        if (text is not null)
        {
            yield return new(lead + text);
        }
    }

    private IEnumerable<RichText> Accounts(MethodsPart part)
    {
        var steps = run.Steps.Where(step => roles.PartOf(step) == part && !Sieve.Selects(step)).ToList();
        var pooling = new Pooling(part == MethodsPart.Measures ? steps : []);
        if (part == MethodsPart.Recording)
        {
            yield return PlainText.Join(Fresh([.. RecordingText.Of(steps), run.Steps.All(step => step.Simulated) ? MethodsText.Simulation(run) : ""]));
        }

        var kinds = steps.GroupBy(step => step.Use).Select(kind => MethodOf([.. kind.OrderBy(step => step.Sweep.Count > 0)])).ToList();
        var foundAlike = kinds.Select(kind => PlainText.Join(kind.Found)).Where(found => found.Length > 0).Distinct().Count() == 1;
        foreach (var (i, kind) in kinds.Index())
        {
            // A sentence that several methods share follows the last of them. What the data tell is repeated where methods differ in it.
            var later = kinds.Skip(i + 1).SelectMany(other => other.Said.Skip(1).Concat(foundAlike ? other.Found : [])).ToHashSet();
            var said = Sentences.Merged(Fresh(kind.Said.Where(sentence => !later.Contains(sentence)))).ToList();
            var tail = said.Count == 0 ? [] : kind.Repeats.Prepend(pooling.Unusual(kind.Steps));
            var found = Sentences.Merged(kind.Found.FindAll(sentence => !later.Contains(sentence)));
            yield return PlainText.Join([.. said, .. found, .. tail, .. Fresh(kind.Steps.Select(step => step.Remark))]);
        }

        // A note on a step that says nothing itself is still the author's word.
        var silent = run.Steps.Where(step => roles.PartOf(step) == MethodsPart.None
            && part == (step.Result.Main.Kind == Kind.Table ? MethodsPart.Measures : MethodsPart.Preprocessing));
        yield return PlainText.Join([pooling.Usual, .. Fresh(silent.Select(step => step.Remark))]);
    }

    private Method MethodOf(List<StepRecord> steps)
    {
        var words = steps.ConvertAll(step => new SweptWords(step, Brief(step), steps));
        return new(
            steps,
            [.. words.SelectMany(one => Sentences.Split(one.Text)).Distinct()],
            [.. steps.SelectMany(step => Sentences.Split(step.Result.Step.MethodsFrom(step.Result))).Distinct()],
            [.. words.Select(one => one.Repeats).Distinct()]);
    }

    private List<string> Fresh(IEnumerable<string> texts) => [.. texts.SelectMany(Sentences.Split).Where(told.Add)];

    private string Brief(StepRecord step)
    {
        var words = step.Result.Step.Brief(input => run[input.Step].Step);
        return roles.NarrowsABranch(step) && words is [var first, >= 'a' and <= 'z', ..] ? $"For some analyses, {char.ToLowerInvariant(first)}{words[1..]}" : words;
    }

    private IEnumerable<RichText> Exclusions(IReadOnlyList<Sieve> selections, string table)
    {
        foreach (var (i, runs) in selections.GroupBy(sieve => sieve.Steps[^1].Name).Select(runs => runs.ToList()).Index())
        {
            List<string> sentences = [];
            foreach (var step in runs[0].Steps.Where(step => told.Add(Brief(step))))
            {
                var words = new SweptWords(step, Brief(step), []);
                sentences.AddRange([ExclusionText.Counted(words.Text, step, runs), words.Repeats, .. Fresh([step.Remark])]);
            }

            if (sentences.Count > 0)
            {
                RichText text = PlainText.Join([i == 0 ? "" : "Another part of the analysis had these exclusions.", .. sentences, ExclusionText.Left(runs)]);
                yield return i == 0 ? text + " (" + Results.Reference(table) + ")." : text + ".";
            }
        }
    }

    // A hyphen before a number is its sign.
    [GeneratedRegex(@"(?<=[ (\[])-(?=\d)")]
    private static partial Regex Minus();

    /// <summary>The steps of one kind, with the sentences on their parameters, on their data and on their sweeps.</summary>
    private sealed record Method(List<StepRecord> Steps, List<string> Said, List<string> Found, List<string> Repeats);
}
