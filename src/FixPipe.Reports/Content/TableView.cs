namespace FixPipe.Reports;

/// <summary>A result's table as finished text: the chosen rows and columns, or a summary if they are too many.</summary>
internal sealed class TableView(ReportEntry entry, bool marked)
{
    private const int MostSummaryRows = 32;
    private const int FirstRows = 10;

    /// <summary>The caption holds what a reader must know beyond the author's words. <paramref name="whereAll"/> says where the whole table is.</summary>
    public TableBlock Of(Table whole, string whereAll)
    {
        var table = Selection.Rows(whole, entry.Where);
        if (table.RowCount == 0)
        {
            return new([]) { Caption = "The table has no rows." };
        }

        // A key with one value says nothing in a column of its own.
        var constant = entry.Columns is not null || table.RowCount == 1 ? []
            : table.Columns.Where(c => c.Field.IsKey && c.Texts.All(t => t == c.Texts[0])).ToList();
        var columns = (entry.Columns?.Select(name => table[name]).Distinct() ?? table.Columns.Except(constant)).ToList();
        var common = Plot.Label(new Keys(constant.Select(c => c.Field.Key(c.Texts[0])))) is { Length: > 0 } label ? $"All rows: {label}." : "";
        if (table.RowCount <= (entry.MaxRows ?? 100))
        {
            return new([.. columns.Select(column => Text(column))]) { Caption = common };
        }

        var (summary, remark) = columns.Exists(c => !c.IsText) ? Summary(table, columns)
            : ([.. columns.Select(c => Text(c.Take([.. Enumerable.Range(0, Math.Min(FirstRows, table.RowCount))])))],
                $"The first of {table.RowCount} rows.");
        return new(summary) { Caption = PlainText.Join(common, remark, whereAll) };
    }

    private static string Cell(Field field, string text) => field.IsKey ? Plot.Level(field.Key(text)) : Plot.Signed(text, field.Unit);

    private TextColumn Text(Column column)
    {
        var isP = column.Name == "p" || column.Name.StartsWith("p_", StringComparison.Ordinal);
        string[] cells = column.IsText ? [.. column.Texts.Select(text => text.Length == 0 ? Numerals.Missing : Cell(column.Field, text))]
            : isP && entry.Digits is null && !column.Numbers.Any(p => p is < 0 or > 1) ? [.. column.Numbers.Select(p => Numerals.P(p))]
            : Numerals.Column(column.Numbers, entry.Digits);
        return new(Header(column.Field), cells) { Unit = column.Field.Unit, Numeric = !column.IsText, IsKey = column.Field.IsKey };
    }

    private RichText Header(Field field) =>
        entry.Headers?.FirstOrDefault(header => KeySpelling.SameName(header.Key, field.Name)).Value is not { } given ? Symbols.Heading(field)
        : marked ? RichText.Parse(given)
        : given;

    /// <summary>Unlike things, such as short and long lags, get rows of their own as far as there is room.</summary>
    private (List<TextColumn> Columns, string Remark) Summary(Table table, List<Column> shown)
    {
        Column[] measures = [.. shown.Where(c => !c.IsText)], varying = [.. table.Columns.Where(c => c.Field.IsKey && c.Texts.Any(t => t != c.Texts[0]))];
        List<string> apart = [];
        foreach (var key in varying.Where(c => c.Field.Role == KeyRole.Distinct).Reverse())
        {
            if (new Table(varying).GroupBy(f => f == key.Field || apart.Contains(f.Name)).Count * measures.Length <= MostSummaryRows)
            {
                apart.Insert(0, key.Name);
            }
        }

        var groups = table.GroupBy(field => apart.Contains(field.Name));

        // A column that is the same in every group, such as the lag, needs one row.
        bool Alike(Column measure) => groups.All(group => group.Table[measure.Name].Numbers.SequenceEqual(groups[0].Table[measure.Name].Numbers));
        var rows = measures.SelectMany(m => (Alike(m) ? [(Keys.None, table)] : groups)
            .Select(group => (m.Field, group.Keys, Values: Descriptive.Present(group.Table[m.Name].Numbers)))).ToList();
        var cells = rows.ConvertAll(row => row.Values.Length == 0 ? [Numerals.Missing, Numerals.Missing, Numerals.Missing]
            : Numerals.Column([row.Values.Min(), Descriptive.Median(row.Values), row.Values.Max()], entry.Digits));
        TextColumn Statistic(string header, int i) => new(header, [.. cells.Select(row => row[i])]) { Numeric = true };
        var pooled = varying.Select(c => c.Name).Except(apart).ToList();
        return (
        [
            new("Column", [.. rows.Select(row => (row.Field with { Label = $"{Header(row.Field)}" }).Title)]) { IsKey = true },
            .. apart.Select(name => Text(table[name].Field.Of([.. rows.Select(row => row.Keys[name] ?? "all")]))),
            new("Values", [.. rows.Select(row => $"{row.Values.Length}")]) { Numeric = true },
            Statistic("Minimum", 0),
            Statistic("Median", 1),
            Statistic("Maximum", 2),
        ], $"Summary of {table.RowCount} rows{(pooled.Count > 0 ? $", across {Prose.List(pooled)}" : "")}.");
    }
}
