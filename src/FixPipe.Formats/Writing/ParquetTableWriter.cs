using Parquet;
using Parquet.Schema;

namespace FixPipe.Formats;

/// <summary>Keys and texts as strings, numbers as doubles, missing cells as nulls; a row group for each part.</summary>
internal static class ParquetTableWriter
{
    public static async Task WriteAsync(IEnumerable<Table> parts, Stream stream)
    {
        using var part = parts.GetEnumerator();
        part.MoveNext();
        DataField[] fields = [.. part.Current.Columns.Select(c => new DataField(c.Name, c.IsText ? typeof(string) : typeof(double), isNullable: true))];

        // A schema needs a field, which an empty result may not have.
        var schema = new ParquetSchema(fields.Length > 0 ? fields : [new DataField<double?>("empty")]);
        await using var writer = await ParquetWriter.CreateAsync(schema, stream).ConfigureAwait(false);
        while (part.Current.RowCount > 0)
        {
            using (var group = writer.CreateRowGroup())
            {
                foreach (var (field, column) in fields.Zip(part.Current.Columns))
                {
                    var writing = column.IsText ? group.WriteAsync(field, column.Texts) : group.WriteAsync<double>(field, WithNulls(column.Numbers));
                    await writing.ConfigureAwait(false);
                }
            }

            if (!part.MoveNext())
            {
                break;
            }
        }
    }

    private static ReadOnlyMemory<double?> WithNulls(double[] numbers) => Array.ConvertAll(numbers, n => double.IsNaN(n) ? (double?)null : n);
}
