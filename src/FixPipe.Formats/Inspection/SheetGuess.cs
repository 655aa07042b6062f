namespace FixPipe.Formats;

/// <summary>Guesses from headers and numbers what the columns of a sheet mean. Only <c>inspect</c> guesses, and it says so.</summary>
internal sealed class SheetGuess
{
    private const int MostColumns = 64;
    private const string Check = "a guess: check it";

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
    private readonly SortedDictionary<int, double[]> numeric = [];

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
            if (Numbers(column) is { Length: > 0 } numbers)
            {
                numeric[column] = numbers;
            }
        }
    }

    public Proposal Propose()
    {
        var named = GazeLayout.Guess(sheet).Where(c => c.Value is not null).ToDictionary(c => c.Key, c => c.Value ?? 0);
        var hasHeaders = sheet.Headers.Any(header => header.Length > 0);
        var rising = numeric.Keys.Where(column => Rises(numeric[column])).ToList();
        var clocks = rising.Where(c =>
            !hasHeaders || sheet.Headers[c].Contains("time", StringComparison.OrdinalIgnoreCase) || Header.TimeUnitOf(sheet.UnitOf(c)) is not null);
        var time = named.Remove(GazeColumns.Time, out var headed) ? headed : clocks.OrderBy(c => !IsRegular(numeric[c])).Cast<int?>().FirstOrDefault();
        var others = numeric.Keys.Where(column => column != time).ToList();
        if (named.Count > 0)
        {
            return Gaze(time, named);
        }

        if (sheet.Find("onset", "spike time", "spike times", "start time") is { } onset)
        {
            return Events(onset, null);
        }

        if (time is { } times && numeric.TryGetValue(times, out var stamps)
            && (others.Count == 0 || (!IsRegular(stamps) && others.TrueForAll(c => numeric[c].All(double.IsInteger)))))
        {
            return Events(times, others is [var code] && keys.Count == 0 ? code : null);
        }

        return others.Count == 0 || (hasHeaders && time is null)
            ? new(new ReadTable { Path = path, Keys = Refs(keys) })
            : Gaze(time, Positions(others)).Guessing("columns", Check);
    }

    private static bool Rises(double[] values) =>
        values.Length > 1 && values.Zip(values.Skip(1)).Count(pair => pair.Second < pair.First) <= values.Length / 50
        && values.Zip(values.Skip(1)).Count(pair => pair.Second > pair.First) >= values.Length / 3;

    private static bool IsRegular(double[] stamps) => Cadence.Of([stamps]) is { } cadence && cadence.Count >= 0.9 * (stamps.Length - 1);

    // Positions have fractions, where counters, flags and pupil sizes mostly have none.
    private Dictionary<string, int> Positions(List<int> others)
    {
        var fractional = others.FindAll(column => !numeric[column].All(double.IsInteger));
        return (fractional.Count > 0 ? fractional : others) switch
        {
            [var x] => new() { ["x"] = x },
            [var a, var b, var c, var d] => new() { ["left.x"] = a, ["left.y"] = b, ["right.x"] = c, ["right.y"] = d },
            var some => new() { ["x"] = some[0], ["y"] = some[1] },
        };
    }

    private Proposal Gaze(int? time, Dictionary<string, int> positions)
    {
        var x = positions.Values.First();
        var sizes = positions.Values.SelectMany(column => numeric.GetValueOrDefault(column, []).Take(5000)).Select(Math.Abs).Where(size => size < 1e4)
            .DefaultIfEmpty().ToArray();
        var step = new ReadGaze
        {
            Path = path,
            Keys = Refs(keys),
            Columns = Refs(time is { } column ? positions.Prepend(new(GazeColumns.Time, column)) : positions),
            TimeUnit = time is { } stamps && Header.TimeUnitOf(sheet.UnitOf(stamps)) is null
                ? Units.Plausible(Cadence.Of([numeric.GetValueOrDefault(stamps, [])])?.Period ?? 1) ?? TimeUnit.S
                : null,
            Rate = time is null ? 1000 : null,
            Unit = Header.PositionUnitOf(sheet.UnitOf(x)) is not null ? null : Descriptive.Median(sizes) > 60 ? PositionUnit.Px : PositionUnit.Deg,
        };
        return new Proposal(step).Guessing("unit", "judged by the size of the numbers: check it").Guessing("rate", "made up: put in your own");
    }

    private Proposal Events(int onset, int? unit)
    {
        var times = numeric.GetValueOrDefault(onset, []);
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
            TimeUnit = Header.TimeUnitOf(sheet.UnitOf(onset)) is not null ? null : times.All(double.IsInteger) ? TimeUnit.Ms : TimeUnit.S,
        };
        var proposal = new Proposal(step).Guessing("time_unit", Check);
        return unit is null ? proposal : proposal.Guessing("keys", Check);
    }

    private OrderedDictionary<string, ColumnRef> Refs(IEnumerable<KeyValuePair<string, int>> columns) =>
        new(columns.Select(column => KeyValuePair.Create(column.Key, Ref(column.Value))));

    private ColumnRef Ref(int column) =>
        sheet.Headers[column] is { Length: > 0 } header && sheet.Headers.Count(other => other == header) == 1 ? new(header) : new(null, column + 1);

    // A column that is mostly numbers and still cannot be read has a fault that the user must hear of.
    private double[]? Numbers(int column)
    {
        Cells numbers = new(column, CellKind.Number), text = new(column, CellKind.Text);
        try
        {
            sheet.Read([numbers]);
            return Array.FindAll(numbers.Values, double.IsFinite);
        }
        catch (StepException) when (sheet is MatSheet)
        {
            return null;
        }
        catch (StepException)
        {
            sheet.Read([text]);
            if (text.Texts().Count(cell => NumberParser.WithEitherMark(cell) is not null) > 0.9 * text.Values.Length)
            {
                throw;
            }

            return null;
        }
    }
}
