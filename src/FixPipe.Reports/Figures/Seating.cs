namespace FixPipe.Reports;

/// <summary>Finds the places of markers over categories.</summary>
internal static class Seating
{
    /// <summary>Moves markers of several labels apart where they would hide each other.</summary>
    public static IReadOnlyList<Series> Dodged(IReadOnlyList<Series> all)
    {
        static bool Centred(Series s) => s is Points { Ticks: false, Faint: false, Tone: Tone.Colour } points && points.X.All(double.IsInteger);
        var centred = all.Where(Centred).Cast<Points>().ToList();
        List<string> labels = [.. centred.Select(Palette.Owner).Distinct()];
        var crowded = centred.SelectMany(points => points.X.Select(at => (At: at, Label: Palette.Owner(points)))).Distinct()
            .CountBy(place => place.At).Where(place => place.Value > 1).Select(place => place.Key).ToHashSet();
        double Shift(Series s) => (labels.IndexOf(Palette.Owner(s)) - ((labels.Count - 1) / 2.0)) * Math.Min(0.15, 0.6 / labels.Count);
        Points Moved(Points points) => points with { X = [.. points.X.Select(at => crowded.Contains(at) ? at + Shift(points) : at)] };
        return [.. all.Select(s => Centred(s) ? Moved((Points)s) : s)];
    }

    /// <summary>Puts dots that are laid over bars onto their own bar, in its colour.</summary>
    public static List<Series> OnBars(List<Series> all)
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
