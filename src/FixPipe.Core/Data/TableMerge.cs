namespace FixPipe.Core;

/// <summary>Stacks keyed tables into one.</summary>
internal sealed class TableMerge
{
    private readonly List<Part> parts = [];
    private readonly OrderedDictionary<string, Merged> fields = [];

    public IEnumerable<Field> Fields => fields.Values.Select(merged => merged.Field);

    /// <summary>The names of the columns that hold text in any part.</summary>
    public IEnumerable<string> Texts => fields.Values.Where(merged => merged.IsText && !merged.Field.IsKey).Select(merged => merged.Field.Name);

    public void Add(Keys keys, Table table)
    {
        parts.Add(new(keys, table));
        if (parts is [.., var before, _] && AddsNothing(before.Table, table) && keys.HasNamesOf(before.Keys))
        {
            return;
        }

        foreach (var key in keys.Where(k => !fields.ContainsKey(k.Name)))
        {
            fields[key.Name] = new(Field.ForKey(key), true);
        }

        foreach (var column in table.Columns)
        {
            fields[column.Name] = fields.TryGetValue(column.Name, out var known)
                ? new(Common(known.Field, column.Field), known.IsText || column.IsText, known.HasRates || column.Rates is not null)
                : new(column.Field, column.IsText, column.Rates is not null);
        }
    }

    public Table Whole() => parts is [{ Keys.Count: 0 } only] ? only.Table : Stack(parts);

    /// <summary>The rows of <see cref="Whole"/> in tables of about this many, which need not be in memory together.</summary>
    public IEnumerable<Table> Pieces(int rows)
    {
        for (int first = 0, end = 0; first < parts.Count; first = end)
        {
            for (var count = 0; end < parts.Count && count < rows; end++)
            {
                count += parts[end].Table.RowCount;
            }

            yield return parts.Count == 1 ? Whole() : Stack(parts[first..end]);
        }
    }

    // Nearly all parts are like the one before.
    private static bool AddsNothing(Table before, Table next)
    {
        ReadOnlySpan<Column> above = before.Span, below = next.Span;
        var same = above.Length == below.Length;
        for (var i = 0; same && i < below.Length; i++)
        {
            Column a = above[i], b = below[i];
            same = a.Field == b.Field && a.IsText == b.IsText && a.Rates is null == b.Rates is null;
        }

        return same;
    }

    // What one part knows about its numbers holds for the whole.
    private static Field Common(Field first, Field next) => first == next ? first : Named(first, next) with
    {
        IsCircular = first.IsCircular || next.IsCircular,
        Caveat = first.Caveat.Length > 0 ? first.Caveat : next.Caveat,
    };

    // A column keeps only the label and unit that hold for all its parts. One that was read from a file has neither, and contradicts nothing.
    private static Field Named(Field first, Field next) =>
        first.IsKey || IsBare(next) || (first.Label == next.Label && first.Unit == next.Unit) ? first
        : IsBare(first) ? first with { Label = next.Label, Unit = next.Unit }
        : first with { Label = first.Label == next.Label ? first.Label : LabelOf(first.Name), Unit = first.Unit == next.Unit ? first.Unit : "" };

    private static string LabelOf(string name) => char.ToUpperInvariant(name[0]) + name[1..].Replace('_', ' ');

    private static bool IsBare(Field field) => field.Unit.Length == 0 && field.Label == field.Name;

    // Part by part, so that each is fetched from memory once.
    private Table Stack(List<Part> some)
    {
        var count = some.Sum(part => part.Table.RowCount);
        Stacked[] columns = [.. fields.Values.Select(merged => new Stacked(merged, count))];
        var at = 0;
        foreach (var part in some)
        {
            foreach (var column in columns)
            {
                column.Put(part, at);
            }

            at += part.Table.RowCount;
        }

        return new Table(columns.Select(column => column.Whole));
    }

    private sealed record Part(Keys Keys, Table Table);

    private sealed record Merged(Field Field, bool IsText, bool HasRates = false);

    /// <summary>A column that is being filled.</summary>
    private sealed class Stacked(Merged merged, int count)
    {
        private readonly string[] texts = new string[merged.IsText ? count : 0];
        private readonly double[] numbers = new double[merged.IsText ? 0 : count];
        private readonly double[]? rates = merged.HasRates && !merged.IsText ? new double[count] : null;

        public Column Whole => merged.IsText ? merged.Field.Of(texts) : merged.Field.Of(numbers).At(rates);

        public void Put(Part part, int at)
        {
            var (own, rows) = (part.Table.Find(merged.Field.Name), at..(at + part.Table.RowCount));
            if (merged.IsText)
            {
                Put(own?.Texts ?? [part.Keys[merged.Field.Name] ?? ""], texts.AsSpan(rows));
                return;
            }

            Put(own?.Numbers ?? [double.NaN], numbers.AsSpan(rows));
            if (rates is not null)
            {
                Put(own?.Rates ?? [double.NaN], rates.AsSpan(rows));
            }
        }

        // A single cell stands for all.
        private static void Put<T>(T[] cells, Span<T> into)
        {
            if (cells is [var common])
            {
                into.Fill(common);
            }
            else
            {
                cells.CopyTo(into);
            }
        }
    }
}
