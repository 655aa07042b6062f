namespace FixPipe.Reports;

/// <summary>The strips of one block, and where they may go.</summary>
internal sealed record Passage(IReadOnlyList<Strip> Strips, Placement Placement);

internal enum Placement
{
    InText,

    /// <summary>Waits for the next page if need be, while the text goes on.</summary>
    Floating,

    /// <summary>Floats, and takes the heading before it along.</summary>
    FloatingWithHeading,

    /// <summary>Stays in the text, after all that floats.</summary>
    AfterFloats,
}

/// <summary>Fills pages of one height. Figures keep their order among themselves, and never come before their place in the text.</summary>
internal sealed class Paginator
{
    private const double Foot = 0.2;

    private readonly List<List<(Strip Strip, double Y)>> pages = [[]];
    private readonly Queue<List<Strip>> waiting = new();
    private readonly double height;
    private double y;

    private Paginator(double height) => this.height = height;

    public static List<List<(Strip Strip, double Y)>> Fill(IEnumerable<Passage> passages, double height)
    {
        var paginator = new Paginator(height);
        List<Strip> text = [];
        foreach (var passage in passages)
        {
            if (passage.Placement == Placement.InText)
            {
                text.AddRange(passage.Strips);
                continue;
            }

            // A heading just before the figure stays with the text that follows it.
            var settled = text.FindLastIndex(strip => !strip.KeepWithNext) + 1;
            paginator.Flow(text[..settled]);
            text = text[settled..];
            if (passage.Placement == Placement.AfterFloats)
            {
                paginator.Flush();
                text.AddRange(passage.Strips);
            }
            else
            {
                paginator.Float(passage, text);
            }
        }

        paginator.Flow(text);
        paginator.Flush();
        return paginator.pages;
    }

    private static double Height(IEnumerable<Strip> strips) => strips.Sum(strip => strip.Before + strip.Height);

    private bool Fits(List<Strip> group) => pages[^1].Count == 0 || y + Height(group) - height <= group.Sum(strip => strip.Give);

    private void Flow(IEnumerable<Strip> strips)
    {
        foreach (var group in Groups(strips))
        {
            if (!Fits(group) && group[0].Reprise.Count > 0)
            {
                // A table that has begun goes on before any figure.
                Turn();
                Place([.. group[0].Reprise]);
            }
            else
            {
                // A section does not start at the foot of a page while figures of the one before are waiting.
                while (!Fits(group) || (group[0].Bookmark is not null && waiting.Count > 0 && y > (1 - Foot) * height))
                {
                    Turn();
                    Release();
                }
            }

            Place(group);
        }
    }

    private void Float(Passage figure, List<Strip> heading)
    {
        Release();
        var groups = Groups([.. heading, .. figure.Strips]).ToList();
        if (figure.Placement == Placement.FloatingWithHeading || (waiting.Count == 0 && Fits(groups[0])))
        {
            heading.Clear();
        }
        else
        {
            groups = [.. Groups(figure.Strips)];
        }

        groups.ForEach(waiting.Enqueue);
        Release();
    }

    private void Flush()
    {
        for (Release(); waiting.Count > 0; Release())
        {
            Turn();
        }
    }

    private void Release()
    {
        while (waiting.TryPeek(out var next) && Fits(next))
        {
            Place(waiting.Dequeue());
        }
    }

    private void Turn()
    {
        pages.Add([]);
        y = 0;
    }

    private void Place(List<Strip> group)
    {
        var excess = y + Height(group) - height;
        foreach (var strip in group)
        {
            var given = Math.Clamp(excess, 0, strip.Give);
            y += pages[^1].Count == 0 ? 0 : strip.Before;
            pages[^1].Add((strip.Shrunk(given), y));
            (y, excess) = (y + strip.Height - given, excess - given);
        }
    }

    /// <summary>The strips that belong together, as far as a page can hold them.</summary>
    private IEnumerable<List<Strip>> Groups(IEnumerable<Strip> strips)
    {
        List<Strip> group = [];
        foreach (var strip in strips)
        {
            if (group.Count > 0 && (!group[^1].KeepWithNext || Height([.. group, strip]) - group.Sum(s => s.Give) > height))
            {
                yield return group;
                group = [];
            }

            group.Add(strip);
        }

        if (group.Count > 0)
        {
            yield return group;
        }
    }
}
