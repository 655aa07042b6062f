namespace FixPipe.Formats;

/// <summary>Guesses from headers and numbers what the columns of a sheet mean. Only <c>inspect</c> guesses, and it says so.</summary>
internal sealed class SheetGuess
{
    private const int MostColumns = 128;

    private static readonly (string Key, string[] Headers)[] KeyHeaders =
    [
        ("subject", ["subject", "participant", "observer"]),
        ("session", ["session"]),
        ("unit", ["unit", "neuron", "cluster", "cell"]),
        ("block", ["block"]),
        ("trial", ["trial"]),
    ];

    private readonly Sheet sheet;
    private readonly FilePath path;
    private readonly Dictionary<string, int> keys = [];
    private readonly SortedDictionary<int, ColumnProfile> numeric = [];

    public SheetGuess(Sheet sheet, FilePath path)
    {
        (this.sheet, this.path) = (sheet, path);
        foreach (var (key, headers) in KeyHeaders)
        {
            if (sheet.Find(headers) is { } column)
            {
                keys[key] = column;
            }
        }

        foreach (var column in Enumerable.Range(0, Math.Min(sheet.Headers.Count, MostColumns)).Except(keys.Values))
        {
            if (ColumnProfile.Of(sheet, column) is { } numbers)
            {
                numeric[column] = numbers;
            }
        }
    }

    private bool HasHeaders => sheet.Headers.Any(header => header.Length > 0);

    public Proposal Propose()
    {
        var named = GazeLayout.Guess(sheet).Where(c => c.Value is not null).ToDictionary(c => c.Key, c => c.Value ?? 0);
        var isTimeNamed = named.Remove(GazeColumns.Time, out var headed);
        var time = isTimeNamed ? headed : Clock();
        var others = numeric.Keys.Where(column => column != time).ToList();
        if (named.Count > 0)
        {
            return isTimeNamed || time is null ? Gaze(time, named) : Gaze(time, named).Guessing("columns", "a guess as to time: check it");
        }

        if (sheet.Find("onset", "spike time", "spike times", "start time") is { } onset)
        {
            return Events(onset, null);
        }

        var stamps = time is { } column ? numeric.GetValueOrDefault(column) : null;
        if ((stamps is not null || numeric.Values.Any(profile => profile.Values.Length > 500)) && GazeHeaders.Find(sheet, others) is { Count: > 0 } likely)
        {
            return Gaze(time, likely).Guessing("columns", "a guess from the headers: check it");
        }

        if (stamps is not null && (others.Count == 0 || (!stamps.IsRegular && others.Count <= 3 && others.TrueForAll(c => numeric[c].IsWhole))))
        {
            return Events(time ?? 0, others is [var code] && keys.Count == 0 ? code : null);
        }

        if (others.Count == 0 || (HasHeaders && stamps is not { IsRegular: true, Values.Length: > 100 }))
        {
            return new(new ReadTable { Path = path, Keys = Refs(keys) });
        }

        return !HasHeaders && Positions(others) is { } positions
            ? Gaze(time, positions).Guessing("columns", "a guess from the numbers alone: check it")
            : Proposal.None(path, "nothing tells which columns hold gaze. Name them in read.gaze, as in columns: {time: 1, x: 2, y: 3}\n"
                + Prose.Some(numeric.Select(c => $"column {sheet.Show(c.Key)}: {c.Value}"), 16, "\n"));
    }

    private bool IsNamedTime(int column) =>
        sheet.Headers[column].Contains("time", StringComparison.OrdinalIgnoreCase) || Header.TimeUnitOf(sheet.UnitOf(column)) is not null;

    // Steps of one are taken for milliseconds only where the numbers start anywhere, as a tracker's clock does.
    private bool IsCounter(int column) => numeric.GetValueOrDefault(column) is { CountsUp: true, Values: [<= 1, ..] }
        && Header.TimeUnitOf(sheet.UnitOf(column)) is null;

    private int? Clock() => numeric.Keys.Where(column => numeric[column].Rises && (!HasHeaders || IsNamedTime(column)))
        .OrderBy(IsCounter).ThenBy(column => !numeric[column].IsRegular).Cast<int?>().FirstOrDefault();

    // Positions have fractions, where counters, flags and pupil sizes mostly have none. Two eyes move about as far as each other.
    private Dictionary<string, int>? Positions(List<int> others)
    {
        bool Alike(int one, int other) => numeric[one].Spread < 3 * numeric[other].Spread && numeric[other].Spread < 3 * numeric[one].Spread;
        var fractional = others.FindAll(column => !numeric[column].IsWhole);
        return (fractional.Count > 0 ? fractional : others) switch
        {
            [var x] => new() { ["x"] = x },
            [var x, var y] => new() { ["x"] = x, ["y"] = y },
            [var a, var b, var c, var d] when Alike(a, c) && Alike(b, d) => new() { ["left.x"] = a, ["left.y"] = b, ["right.x"] = c, ["right.y"] = d },
            _ => null,
        };
    }

    private Proposal Gaze(int? time, Dictionary<string, int> positions)
    {
        var counts = time is { } counter && IsCounter(counter);
        var step = new ReadGaze
        {
            Path = path,
            Keys = Refs(keys),
            Columns = Refs(time is { } column ? positions.Prepend(new(GazeColumns.Time, column)) : positions),
            TimeUnit = counts ? TimeUnit.Samples : time is { } stamps && Header.TimeUnitOf(sheet.UnitOf(stamps)) is null
                ? Units.Plausible(Cadence.Of([numeric.GetValueOrDefault(stamps)?.Values ?? []])?.Period ?? 1) ?? TimeUnit.S
                : null,
            Unit = Header.PositionUnitOf(sheet.UnitOf(positions.Values.First())) is not null ? null : UnitOf(positions.Values),
        };
        var proposal = new Proposal(step).Guessing("unit", "a guess from the size of the numbers: check it")
            .Guessing("time_unit", counts ? "a guess from its steps of 1: if they are ms, the rate is 1000 Hz" : "a guess from its steps: check the rate above");
        return time is null || counts ? proposal.LackingRate() : proposal;
    }

    private PositionUnit UnitOf(IEnumerable<int> columns)
    {
        double[] values = [.. columns.SelectMany(column => numeric.GetValueOrDefault(column)?.Values.Take(5000) ?? [])
            .Where(value => value is not (0 or -1) && Math.Abs(value) < 9999).DefaultIfEmpty()];
        return Descriptive.Median(Array.ConvertAll(values, Math.Abs)) > 60 ? PositionUnit.Px
            : values.Count(value => value is > 0 and < 1) > 0.9 * values.Length && Descriptive.Median(values) > 0.2 ? PositionUnit.Fraction
            : PositionUnit.Deg;
    }

    private Proposal Events(int onset, int? unit)
    {
        Dictionary<string, int> columns = new() { ["onset"] = onset };
        if (sheet.Find("offset", "end time", "stop time") is { } offset)
        {
            columns["offset"] = offset;
        }

        var step = new ReadEvents
        {
            Path = path,
            Keys = Refs(unit is { } code ? new() { [EventAssembly.UnitKey] = code } : keys),
            Columns = Refs(columns),
            TimeUnit = Header.TimeUnitOf(sheet.UnitOf(onset)) is not null ? null
                : numeric.GetValueOrDefault(onset) is { IsWhole: true } ? TimeUnit.Ms : TimeUnit.S,
        };
        var proposal = new Proposal(step).Guessing("time_unit");
        proposal = HasHeaders ? proposal : proposal.Guessing("columns");
        return unit is null ? proposal : proposal.Guessing("keys");
    }

    private OrderedDictionary<string, ColumnRef> Refs(IEnumerable<KeyValuePair<string, int>> columns) =>
        new(columns.Select(column => KeyValuePair.Create(column.Key, Ref(column.Value))));

    private ColumnRef Ref(int column) =>
        sheet.Headers[column] is { Length: > 0 } header && sheet.Headers.Count(other => other == header) == 1 ? new(header) : new(null, column + 1);
}
