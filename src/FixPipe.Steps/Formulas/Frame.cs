namespace FixPipe.Steps.Formulas;

/// <summary>
/// A step's whole input as columns. A unit is an item of gaze or events, or a row of a table; its columns are its keys and those
/// that a table lends it. The events of all items form a second set of rows, which is loaded only if it is asked for.
/// </summary>
internal sealed class Frame
{
    private const string TablePrefix = "table.";

    private readonly StepContext context;
    private readonly HashSet<string> warned = [];
    private readonly Dictionary<string, Defined> defined = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Defined> read = [];

    public Frame(StepContext context, Reference from, Reference? table = null)
    {
        (this.context, Items) = (context, context.Items(from));
        Kind = Items[0].Kind;
        Units = Kind == Kind.Table
            ? Items[0].Load<Table>()
            : new Table(context.Keys.With(Items[0].Keys).Select(key => Field.ForKey(key).Of([.. Items.Select(item => item.Keys[key.Name] ?? key.Value)])));
        Count = Kind == Kind.Table ? Units.RowCount : Items.Count;
        Lender = table is null ? null : new Lender(this, context.One<Table>(table));
    }

    public IReadOnlyList<Item> Items { get; }

    public Kind Kind { get; }

    public Table Units { get; }

    public int Count { get; }

    public Lender? Lender { get; }

    /// <summary>What a unit is called in messages.</summary>
    public string Noun => Kind == Kind.Table ? "row" : Units.Columns.LastOrDefault(c => c.Field.Role == KeyRole.Replicate)?.Name == "trial" ? "trial" : "item";

    public IReadOnlyList<Events> Events => field ??= Kind == Kind.Events ? [.. Items.Select(item => item.Load<Events>())] : [];

    /// <summary>The events of all items, in order.</summary>
    public Table Rows => field ??= Events.Count == 0 ? new Table() : Table.Concat(Events.Select(events => (Keys.None, events.Table)));

    /// <summary>The item of each event.</summary>
    public int[] Owners => field ??= [.. Events.SelectMany((events, item) => Enumerable.Repeat(item, events.Count))];

    /// <summary>The column of the table that <c>table.name</c> stands for, or null.</summary>
    public static string? OfTable(string name) => name.StartsWith(TablePrefix, StringComparison.OrdinalIgnoreCase) ? name[TablePrefix.Length..] : null;

    public static FormulaException Unknown(Name name, IEnumerable<string> known)
    {
        string[] names = [.. known];
        var cure = Suggestion.Nearest(name.Value, names) is null ? $" If it is text, put it in quotes: '{name.Value}'." : "";
        return name.Mistake(Suggestion.Unknown("column or key", name.Value, names) + cure);
    }

    /// <summary>Runs work on a formula, and fails the step with a mistake that only the data show.</summary>
    public static T Guard<T>(string formula, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (FormulaException mistake)
        {
            throw new StepException($"In the formula {formula.Trim()}: {mistake.Message}", mistake);
        }
    }

    public void Warn(string? message)
    {
        if (message is not null && warned.Add(message))
        {
            context.Warn(message);
        }
    }

    public Keys KeysAt(int unit) => Units.KeysAt(unit);

    /// <summary>Makes a new column or key known to later formulas.</summary>
    public void Define(string name, Column column, bool perEvent) => defined[name] = new(column, perEvent);

    /// <summary>Whether a term can differ between the events of one item.</summary>
    public bool IsPerEvent(Term term) => Kind == Kind.Events && (term.ReachesNeighbours || term.Names.Any(name => Find(name).PerEvent));

    /// <summary>Works formulas out for each unit, or for each event.</summary>
    public Evaluator Evaluator(bool perEvent) => new(
        name => Find(name) is var found && perEvent && !found.PerEvent ? Operand.Of(found.Column).Take(Owners) : Operand.Of(found.Column),
        Kind == Kind.Gaze ? null : step => Neighbours(perEvent ? Owners : Series(), step),
        Warn);

    /// <summary>The columns that a term reads, with a cell for each unit or each event.</summary>
    public IEnumerable<Column> Sources(Term term, bool perEvent) =>
        term.Names.Select(Find).Select(found => perEvent && !found.PerEvent ? found.Column.Take(Owners) : found.Column);

    private static int[] Neighbours(int[] series, int step)
    {
        var neighbours = new int[series.Length];
        Dictionary<int, int> last = [];
        for (var row = step > 0 ? series.Length - 1 : 0; row >= 0 && row < series.Length; row -= step)
        {
            (neighbours[row], last[series[row]]) = (last.GetValueOrDefault(series[row], -1), row);
        }

        return neighbours;
    }

    // Rows with the same keys are neighbours. Where each row is a trial of its own, so are a subject's trials.
    private int[] Series()
    {
        int[] By(Func<Key, bool> kept)
        {
            OrderedDictionary<Keys, int> seen = [];
            var all = Enumerable.Range(0, Count).Select(row => KeysAt(row).Filter(kept));
            return [.. all.Select(keys => seen.TryAdd(keys, seen.Count) ? seen.Count - 1 : seen[keys])];
        }

        var series = By(_ => true);
        return Count > 0 && series[^1] == Count - 1 ? By(key => key.Role != KeyRole.Replicate) : series;
    }

    private Defined Find(Name name)
    {
        if (defined.TryGetValue(name.Value, out var known) || read.TryGetValue(name.Value, out known))
        {
            return known;
        }

        var prefixed = OfTable(name.Value) is { } rest ? Lender?.Table.Lookup(rest) : null;
        var (ofUnit, lent) = (Units.Lookup(name.Value), prefixed ?? Lender?.Table.Lookup(name.Value));
        var own = prefixed is null ? ofUnit ?? Rows.Lookup(name.Value) : null;
        if (own is { Field.IsKey: false } && lent is not null)
        {
            Warn($"Both the data and the table have {own.Name}, and the formula took that of the data. For the table's, write {TablePrefix}{lent.Name}.");
        }

        return read[name.Value] = own is not null ? new(own, ofUnit is null)
            : lent is not null && Lender is not null ? new(Lender.Lend(lent), false)
            : throw Unknown(name, Units.Columns.Concat(Rows.Columns).Concat(Lender?.Table.Columns ?? []).Select(c => c.Name).Concat(defined.Keys));
    }

    private sealed record Defined(Column Column, bool PerEvent);
}
