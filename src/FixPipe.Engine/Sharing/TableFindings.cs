using System.Security.Cryptography;
using System.Text;

namespace FixPipe.Engine;

/// <summary>One row. It is known by its keys and its ordinal among the rows with those keys, so that a further event shifts only its own trial.</summary>
/// <param name="Ordinal">From 1.</param>
/// <param name="Cells">Each a text, a number, or null where missing.</param>
internal sealed record FoundRow(int Ordinal, IReadOnlyList<object?> Cells);

/// <summary>A table as a lock file holds it: a short one whole, a long one by some rows, its columns' moments and a hash.</summary>
internal sealed record TableFindings(
    string Name, IReadOnlyList<string> Columns, int KeyCount, int RowCount, string Hash, IReadOnlyDictionary<string, ColumnSummary> Summaries,
    IReadOnlyList<FoundRow> Rows)
{
    public const int WholeUpTo = 200, SampledRows = 20;

    /// <summary>Far finer than the tolerance, and coarse enough that a last bit seldom shows in a diff.</summary>
    public const int Digits = 12;

    public bool IsWhole => Rows.Count == RowCount;

    /// <summary>Whether a row of the other findings that is not here does not exist, rather than not being recorded.</summary>
    public bool Covers { get; init; } = Rows.Count == RowCount;

    /// <summary>The columns that hold directions.</summary>
    public IReadOnlyList<string> Directions { get; init; } = [];

    public static TableFindings Of(string name, Table table, bool whole, TableFindings? earlier = null)
    {
        string[] columns = [.. table.Columns.Select(column => column.Name)];
        var keys = table.Columns.Count(column => column.Field.IsKey);
        var wanted = earlier?.Rows.Select(earlier.Identity).ToHashSet();
        var sampled = Enumerable.Range(0, SampledRows).Select(i => (int)((long)i * (table.RowCount - 1) / (SampledRows - 1))).ToHashSet();
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Dictionary<string, int> seen = [];
        List<FoundRow> rows = [];
        for (var row = 0; row < table.RowCount; row++)
        {
            object?[] cells = [.. table.Columns.Select(column => Cell(column, row))];
            var label = Label(columns, keys, cells);
            var ordinal = seen[label] = seen.GetValueOrDefault(label) + 1;
            hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\t', cells.Select(Show)) + "\n"));
            if (whole || table.RowCount <= WholeUpTo || (wanted?.Contains($"{label}row {ordinal}") ?? sampled.Contains(row)))
            {
                rows.Add(new FoundRow(ordinal, cells));
            }
        }

        var summaries = new OrderedDictionary<string, ColumnSummary>(table.Columns.Where(c => !c.IsText)
            .Select(c => KeyValuePair.Create(c.Name, ColumnSummary.Of(c.Numbers))));
        var digest = Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 16);
        return new(name, columns, keys, table.RowCount, digest, summaries, rows)
        {
            Covers = earlier is not null || rows.Count == table.RowCount,
            Directions = [.. table.Columns.Where(column => column.Field.IsCircular).Select(column => column.Name)],
        };
    }

    public static string Show(object? cell) => cell is double number ? Number.Exact(number) : cell as string ?? "";

    /// <summary>"subject=01, eye=left, row 3".</summary>
    public string Identity(FoundRow row) => $"{Label(Columns, KeyCount, row.Cells)}row {row.Ordinal}";

    private static string Label(IReadOnlyList<string> columns, int keys, IReadOnlyList<object?> cells) =>
        string.Concat(Enumerable.Range(0, keys).Select(i => $"{columns[i]}={cells[i]}, "));

    private static object? Cell(Column column, int row) => column.IsText ? (column.Texts[row] is { Length: > 0 } text ? text : null)
        : double.IsFinite(column.Numbers[row]) ? Number.Round(column.Numbers[row], Digits)
        : double.IsNaN(column.Numbers[row]) ? null : Number.Exact(column.Numbers[row]);
}

/// <summary>The moments of a numeric column.</summary>
/// <param name="Missing">How many cells are not finite.</param>
/// <param name="Mean">The mean of the others.</param>
/// <param name="Size">The mean of their absolute values, which scales the tolerance.</param>
/// <param name="Trend">Their mean weighted by position, which changes when rows change places.</param>
internal sealed record ColumnSummary(int Missing, double Mean, double Size, double Trend)
{
    public static ColumnSummary Of(double[] values)
    {
        double count = 0, sum = 0, size = 0, trend = 0;
        for (var i = 0; i < values.Length; i++)
        {
            if (double.IsFinite(values[i]))
            {
                (count, sum, size, trend) = (count + 1, sum + values[i], size + Math.Abs(values[i]), trend + (values[i] * (i + 1) / values.Length));
            }
        }

        double Mean(double total) => count == 0 ? 0 : Number.Round(Math.Clamp(total / count, -1e308, 1e308), TableFindings.Digits);
        return new(values.Length - (int)count, Mean(sum), Mean(size), Mean(trend));
    }
}
