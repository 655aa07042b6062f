namespace FixPipe.Reports;

/// <summary>Puts dots that are laid over bars onto their own bar, in its colour.</summary>
internal static class Seating
{
    public static List<Series> Of(List<Series> all)
    {
        var bars = all.OfType<Bars>().SelectMany(series => series.Left.Zip(series.Right, (left, right) => new Seat(series, new(left, right)))).ToList();
        var seated = all.ConvertAll(series => series is Points { Tone: Tone.Colour, Faint: false, Lower: null } dots ? Seated(dots, bars) : null);
        return seated.TrueForAll(dots => dots is null) ? all
            : [.. all.SelectMany((series, i) => seated[i] ?? [series is Bars bar ? bar with { Faint = true } : series])];
    }

    /// <summary>Null unless every dot belongs to exactly one bar.</summary>
    private static List<Series>? Seated(Points dots, List<Seat> bars)
    {
        var seats = dots.X.Select(at => bars.FindAll(bar => Math.Round(bar.Middle) == at && bar.Series.Keys.Matches(dots.Keys))).ToList();
        if (seats.Count == 0 || seats.Exists(found => found.Count != 1))
        {
            return null;
        }

        return [.. seats.Zip(dots.Y, (found, y) => (Seat: found[0], Y: y)).GroupBy(dot => dot.Seat, dot => dot.Y).Select(group =>
        {
            var (bar, places) = (group.Key.Series, group.Select((_, i) => group.Key.Middle + (group.Key.Width.Length * ConditionPlot.Jitter(i))));

            // Dots that are told apart further than the bars, as by subject, keep their own colours.
            var plain = dots.Keys.All(key => bar.Keys[key.Name] is not null);
            var moved = dots with { X = [.. places], Y = [.. group], Faint = true };
            return plain ? moved with { Label = "", ColourOf = Palette.Owner(bar) } : moved;
        })];
    }

    private sealed record Seat(Bars Series, Interval Width)
    {
        public double Middle => (Width.Start + Width.End) / 2;
    }
}
