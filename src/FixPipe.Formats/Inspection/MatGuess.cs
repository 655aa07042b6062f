namespace FixPipe.Formats;

/// <summary>Lists the variables of a file of arrays, and proposes the likeliest.</summary>
internal static class MatGuess
{
    private const int MostListed = 500;

    private static readonly string[] RateNames = ["rate", "fs", "samplerate", "samplingrate", "sampfreq", "srate"];

    public static (string Variables, Proposal Proposal) Of(MatStruct root, FilePath path)
    {
        List<(string Path, MatValue Value, MatStruct Parent)> leaves = [];
        Walk(root, "", 0, leaves);
        var large = leaves.Where(leaf => Size(leaf.Value) > 1).OrderByDescending(leaf => Size(leaf.Value)).ToList();
        if (large.Count == 0)
        {
            var others = string.Concat(leaves.Take(5).Select(leaf => $"; {leaf.Path} is a {leaf.Value.Summary}"));
            throw new StepException($"The file holds no array of numbers{others}. Save the data as plain matrices.");
        }

        var listing = Prose.Some(
            large.Concat(leaves.Where(leaf => leaf.Value is MatOther)).Select(leaf => $"{Excerpt.Of(leaf.Path, 80)} ({leaf.Value.Summary})"), 20, "\n");
        var (name, value, parent) = large[0];
        var siblings = new MatSheet(parent);
        var byName = GazeLayout.Guess(siblings).Any(column => column.Key != GazeColumns.Time && column.Value is not null)
            || GazeHeaders.Find(siblings, [.. Enumerable.Range(0, parent.Names.Count)]).Count > 0;
        if (!byName && large is [_, var second, ..] && Size(second.Value) == Size(value))
        {
            return (listing, Proposal.None(path, "nothing tells which variables hold gaze. Name them in read.gaze, as in columns: {time: t, x: h, y: v}"));
        }

        var proposal = byName ? new SheetGuess(siblings, path).Propose() : Propose(value, path);
        var variable = !byName ? name : name.Contains('.') ? name[..name.LastIndexOf('.')] : null;
        if (proposal is { LacksRate: true, Step: ReadGaze gaze } && RateBeside(parent) is > 0 and var rate)
        {
            proposal = (proposal with { Step = gaze with { Rate = Number.Round(rate, 10) } }).Guessing("rate", "a guess from a variable beside it: check it");
        }

        proposal = proposal with { Step = proposal.Step with { Variable = variable } };
        return (listing, large.Count > 1 && !byName ? proposal.Guessing("variable", "a guess, the largest one: check it") : proposal);
    }

    private static Proposal Propose(MatValue value, FilePath path) =>
        value is MatCell cell && cell.Elements.All(element => element is MatArray { IsVector: true })
            ? new Proposal(new ReadEvents { Path = path, TimeUnit = TimeUnit.S }).Guessing("time_unit")
            : new SheetGuess(new MatSheet(value), path).Propose();

    private static long Size(MatValue value) => value switch
    {
        MatArray array => (long)array.Rows * array.Columns,
        MatCell cell => cell.Elements.Take(MostListed).OfType<MatArray>().Sum(Size),
        _ => 0,
    };

    private static double? RateBeside(MatStruct parent)
    {
        double? Scalar(params string[] names)
        {
            var index = parent.Names.ToList().FindIndex(name => names.Contains(Header.Plain(name)));
            return index >= 0 && parent[index] is MatArray { Rows: 1, Columns: 1 } one ? one.Values[0] : null;
        }
        return (Scalar(RateNames) ?? 1 / Scalar("interval", "dt")) is { } rate && double.IsFinite(rate) ? rate : null;
    }

    private static void Walk(MatStruct parent, string prefix, int depth, List<(string, MatValue, MatStruct)> leaves)
    {
        for (var i = 0; i < parent.Names.Count && leaves.Count < MostListed; i++)
        {
            leaves.Add((prefix + parent.Names[i], parent[i], parent));
            if (parent[i] is MatStruct inner && depth < 4)
            {
                Walk(inner, $"{prefix}{parent.Names[i]}.", depth + 1, leaves);
            }
        }
    }
}
