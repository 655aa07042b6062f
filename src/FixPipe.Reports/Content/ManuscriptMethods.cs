namespace FixPipe.Reports;

/// <summary>The methods as a paper tells them: in a reader's order, each thing once, and without the names of steps.</summary>
internal sealed class ManuscriptMethods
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
            blocks.AddRange(Paragraphs(part, accounts.Where(account => account.Phrases.Count > 0)));
        }

        var lacking = run.Steps.All(step => step.Complete) ? "" : "Part of it could not be completed.";
        return [.. blocks, new Paragraph(PlainText.Join(MethodsText.Software(run), lacking))];
    }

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

        foreach (var kind in steps.GroupBy(step => step.Use))
        {
            List<StepRecord> ordered = [.. kind.OrderBy(step => step.Sweep.Count > 0)];
            var words = ordered.ConvertAll(step => new SweptWords(step, Brief(step), ordered));
            var found = ordered.Select(step => step.Result.Step.MethodsFrom(step.Result));
            var account = PlainText.Join(Sentences.Merged(Fresh(words.Select(one => one.Text).Concat(found))));

            // The same words may be due again after another method, so they do not count as told.
            var tail = account.Length == 0 ? [] : words.Select(one => one.Repeats).Distinct().Prepend(pooling.Unusual(ordered));
            yield return PlainText.Join([account, .. tail, .. Fresh(ordered.Select(step => step.Remark))]);
        }

        // A note on a step that says nothing itself is still the author's word.
        var silent = run.Steps.Where(step => roles.PartOf(step) == MethodsPart.None
            && part == (step.Result.Main.Kind == Kind.Table ? MethodsPart.Measures : MethodsPart.Preprocessing));
        yield return PlainText.Join([pooling.Usual, .. Fresh(silent.Select(step => step.Remark))]);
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
}
