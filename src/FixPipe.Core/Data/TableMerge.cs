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

    private static void Put<T>(T[]? cells, T otherwise, T[]? into, int at, int count)
    {
        if (into is not null && cells is not null)
        {
            cells.AsSpan().CopyTo(into.AsSpan(at));
        }
        else if (into is not null)
        {
            into.AsSpan(at, count).Fill(otherwise);
        }
    }

    // Part by part, so that each is fetched from memory once.
    private Table Stack(List<Part> some)
    {
        var count = some.Sum(part => part.Table.RowCount);
        Stacked[] columns = [.. fields.Values.Select(merged => merged.IsText
            ? new Stacked(merged.Field, new string[count], null, null)
            : new Stacked(merged.Field, null, new double[count], merged.HasRates ? new double[count] : null))];
        var at = 0;
        foreach (var (keys, table) in some)
        {
            foreach (var (field, texts, numbers, rates) in columns)
            {
                var own = table.Find(field.Name);
                if (texts is not null)
                {
                    Put(own?.Texts, keys[field.Name] ?? "", texts, at, table.RowCount);
                }
                else
                {
                    Put(own?.Numbers, double.NaN, numbers, at, table.RowCount);
                    Put(own?.Rates is [_] ? null : own?.Rates, own?.Rates is [var common] ? common : double.NaN, rates, at, table.RowCount);
                }
            }

            at += table.RowCount;
        }

        return new Table(columns.Select(column => column.Texts is { } texts ? column.Field.Of(texts) : column.Field.Of(column.Numbers ?? []).At(column.Rates)));
    }

    private sealed record Stacked(Field Field, string[]? Texts, double[]? Numbers, double[]? Rates);

    private sealed record Part(Keys Keys, Table Table);

    private sealed record Merged(Field Field, bool IsText, bool HasRates = false);
}
