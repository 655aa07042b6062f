namespace FixPipe.Core;

/// <summary>
/// The levels of X side by side, as bars or means with each subject's dot on them. Dots of one unit are joined.
/// Without X there is one condition for each colour.
/// </summary>
internal sealed record ConditionPlot(Table Table, string? X, string Y) : MeanPlot(Table, X, Y)
{
    // More would be a smear that hides the means.
    private const int MostJoined = 60;

    /// <summary>Whether the means are bars from zero, rather than markers. Directions have no zero, and never get bars.</summary>
    public bool Bars { get; init; }

    /// <summary>Whether each subject has a dot.</summary>
    public bool Individuals { get; init; } = true;

    protected override IReadOnlyList<string> ConditionKeys => X is null ? Colours : [X, .. Colours.Where(name => name != X)];

    private bool AsBars => Bars && !Table[Y].Field.IsCircular;

    /// <summary>How far a dot is moved aside, as a share of its bar's width. The middle stays free for the error bar.</summary>
    public static double Jitter(int index) => (index % 2 == 0 ? -1 : 1) * (0.1 + (0.2 * (index / 2 * 0.618 % 1)));

    protected override Panel DrawPanel(int[] rows, Func<IEnumerable<IEnumerable<int>>, Average[]> describe)
    {
        string[] across = X is null ? [] : [X], beside = [.. Colours.Except(across)];
        List<Keys> levels = [.. Rows.Select(row => KeysAt(row, across)).Distinct()], lanes = [.. Rows.Select(row => KeysAt(row, beside)).Distinct()];
        if (X is not null && !Table[X].IsText)
        {
            levels = [.. levels.OrderBy(level => Number.TryParse(level[0].Value, out var number) ? number : double.NaN)];
        }

        var width = (lanes.Count == 1 ? 0.64 : 0.8) / lanes.Count;
        var groups = rows.GroupBy(row => (Level: levels.IndexOf(KeysAt(row, across)), Lane: lanes.IndexOf(KeysAt(row, beside))))
            .OrderBy(group => group.Key).ToList();
        List<Cell> cells = [.. groups.Zip(describe(groups), (group, average) => new Cell(
            levels[group.Key.Level], lanes[group.Key.Lane], group.Key.Level + (width * (group.Key.Lane - ((lanes.Count - 1) / 2.0))), average))];

        // Without a key for colour, a few levels get the colours that they have in other figures; the axis names them.
        Series Coloured(Series series, Cell cell, bool named = false) => series with
        {
            Keys = cell.Keys,
            Label = named ? Plot.Label(cell.Lane) : "",
            ColourOf = Plot.Label(beside.Length == 0 && levels.Count <= 4 ? cell.Level : cell.Lane),
        };

        var spread = Shifts(cells, width);
        Series[] series =
        [
            .. AsBars ? cells.Select(c => Coloured(Bar(c, width), c, named: true)) : [],
            .. Individuals ? Joins(cells, spread) : [],
            .. Individuals ? cells.Select(c => Coloured(Dots(c, spread), c)) : [],
            .. cells.Select(c => AsBars ? Mean(c) with { Tone = Tone.Ink, Keys = c.Keys, Bare = true } : Coloured(Mean(c), c, named: true)),
        ];
        var axis = (X is null ? new Axis("") : Plot.AxisOf(Table[X].Field)) with { Categories = [.. levels.Select(Name)] };
        return new("", axis, Plot.AxisOf(Table[Y].Field), series) { Conditions = [.. cells.Select(c => (c.Keys, c.At))] };
    }

    protected override string Remark(string means, string? span, IReadOnlyList<Panel> panels)
    {
        var joined = panels.Any(panel => panel.Series.Any(series => series is Line));
        var dots = Individuals ? $" Small dots are single {Noun}s{(joined ? ", joined across conditions" : "")}." : "";
        return $"{(AsBars ? "Bars" : "Large markers")} are {means}{(span is null ? "" : $", and error bars span {span}")}.{dots}";
    }

    private string Name(Keys level) => level.Count == 0 ? ""
        : !Table[level[0].Name].IsText && Number.TryParse(level[0].Value, out var number) ? Number.Short(number, 6) : Plot.Level(level[0]);

    private Bars Bar(Cell cell, double width) =>
        new([cell.At - (0.46 * width)], [cell.At + (0.46 * width)], [cell.Average.Mean]) { Faint = Individuals };

    private static Points Mean(Cell cell) =>
        new([cell.At], [cell.Average.Mean]) { Lower = [cell.Average.Mean - cell.Average.Error], Upper = [cell.Average.Mean + cell.Average.Error] };

    private static Points Dots(Cell cell, Dictionary<int, double> jitter) =>
        new([.. cell.Average.Values.Select(v => cell.At + jitter[v.Unit])], [.. cell.Average.Values.Select(v => v.Value)]) { Faint = true };

    // A unit keeps its shift in every condition, so that the slopes of the joins compare.
    private static Dictionary<int, double> Shifts(List<Cell> cells, double width) =>
        cells.SelectMany(cell => cell.Average.Values).Select(v => v.Unit).Distinct().Index()
            .ToDictionary(unit => unit.Item, unit => width * Jitter(unit.Index));

    /// <summary>Joins a unit's dots across the colours of each level if it has several, and otherwise across the levels.</summary>
    private static IEnumerable<Series> Joins(List<Cell> cells, Dictionary<int, double> jitter)
    {
        var dots = cells.SelectMany(cell => cell.Average.Values.Select(v => (cell.Level, v.Unit, X: cell.At + jitter[v.Unit], Y: v.Value))).ToList();
        var inLevels = dots.GroupBy(dot => (dot.Level, dot.Unit)).Any(unit => unit.Count() > 1);
        return jitter.Count > MostJoined ? [] : dots.GroupBy(dot => (inLevels ? dot.Level : Keys.None, dot.Unit)).Where(unit => unit.Count() > 1)
            .Select(unit => new Line([.. unit.Select(dot => dot.X)], [.. unit.Select(dot => dot.Y)]) { Tone = Tone.Muted, Faint = true });
    }

    private sealed record Cell(Keys Level, Keys Lane, double At, Average Average)
    {
        public Keys Keys => Level.With(Lane);
    }
}
