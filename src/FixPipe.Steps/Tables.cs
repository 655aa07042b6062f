namespace FixPipe.Steps;

internal static class Tables
{
    /// <summary>A table with a column for each field, from rows that hold a number for each.</summary>
    public static Table OfRows(IReadOnlyList<Field> fields, params IReadOnlyList<double[]> rows) =>
        new(fields.Select((field, column) => field.Of([.. rows.Select(row => row[column])])));
}
