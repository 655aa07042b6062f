namespace FixPipe.Formats;

/// <summary>Rows and columns in any file: delimited text, Parquet or a MATLAB variable.</summary>
internal abstract class Sheet
{
    private List<string>? plain;

    /// <summary>One for each column; empty where it has none.</summary>
    public abstract IReadOnlyList<string> Headers { get; }

    /// <summary>Keys that the layout itself brings, such as the row of a trials × time matrix. One with a single value is dropped.</summary>
    public virtual IEnumerable<KeyColumn> ImpliedKeys => [];

    /// <summary>Fills the cells, from those rows that pass the filter. Only text files filter.</summary>
    public abstract void Read(IReadOnlyList<Cells> wanted, RowFilter? filter = null);

    /// <summary>The column as a table holds it: numbers if every cell is one or is missing, else text.</summary>
    public virtual Column Typed(Field field, Cells text)
    {
        var numbers = text.Labels.ConvertAll(label => Number.TryParse(label, out var n) ? n : label.Length == 0 ? double.NaN : (double?)null);
        return AsNumbers(field, text, numbers);
    }

    /// <summary>The index of the column that the pipeline names.</summary>
    public virtual int IndexOf(ColumnRef column, string purpose)
    {
        if (column.Header is not { } name)
        {
            return column.Position >= 1 && column.Position <= Headers.Count
                ? column.Position - 1
                : throw new StepException($"{purpose} is column {column.Position}, but the file has {Prose.Count(Headers.Count, "column")}. "
                    + "Correct the position, or set separator.");
        }

        Func<string, bool>[] tests =
        [
            header => header == name,
            header => header.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase),
            header => header.Length > 0 && Header.Plain(header) == Header.Plain(name),
            header => header.Length > 0 && Header.Parts(header).Name == Header.Plain(name),
        ];
        return tests.Select(Where).FirstOrDefault(found => found.Length > 0) switch
        {
            [var only] => only,
            { } several => throw new StepException(
                $"{name} fits the columns {Prose.List(several.Select(i => $"{i + 1}"))}. Give {purpose} by its position."),
            _ when Headers.All(header => header.Length == 0) => throw new StepException(
                $"{purpose} is the column {name}, but no header was found. Give columns by their position, counted from 1, or set skip and header."),
            _ => throw new StepException(Suggestion.Unknown("column", name, Headers.Where(h => h.Length > 0).Select(h => Excerpt.Of(h, 60)))),
        };
    }

    /// <summary>The first column that has one of the names, in their order, whatever its case, punctuation and unit.</summary>
    public int? Find(params IEnumerable<string> names)
    {
        plain ??= [.. Headers.Select(header => Header.Parts(header).Name)];
        return names.Select(name => plain.IndexOf(Header.Plain(name))).Where(index => index >= 0).Select(index => (int?)index).FirstOrDefault();
    }

    /// <summary>The first column of that name whose header gives one of these plain units; empty stands for none.</summary>
    public int? FindIn(string name, params string[] units)
    {
        var found = Where(header => Header.Parts(header) is var parts && parts.Name == Header.Plain(name) && units.Contains(parts.Unit));
        return found.Length > 0 ? found[0] : null;
    }

    public virtual string UnitOf(int column) => Header.Parts(Headers[column]).Unit;

    /// <summary>Some cells from the top of a text file, to see how they are written.</summary>
    public virtual IEnumerable<string> FirstCells(int column) => [];

    /// <summary>The column as a message names it.</summary>
    public string Show(int column) => Headers[column].Length > 0 ? $"\"{Excerpt.Of(Headers[column])}\"" : $"{column + 1}";

    /// <summary>The column with the number of each label; as text if a label has none.</summary>
    protected static Column AsNumbers(Field field, Cells text, List<double?> numbers) =>
        numbers.Contains(null) ? field.Of(text.Texts()) : field.Of(Array.ConvertAll(text.Values, code => numbers[(int)code] ?? double.NaN));

    private int[] Where(Func<string, bool> test) => [.. Enumerable.Range(0, Headers.Count).Where(i => test(Headers[i]))];
}

/// <summary>Keeps the rows whose cell in that column passes; the others may have any layout.</summary>
internal sealed record RowFilter(int Column, Func<string, bool> Keeps);
