using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace FixPipe.Formats;

/// <summary>Turns a sheet of an Excel workbook into tab-separated text, so that one set of rules serves both. A line is a row.</summary>
internal static class Workbook
{
    public static byte[] ToText(DataFile file) => Damage.Guard("Excel workbook", () =>
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        if (file.Head[0] == 'P')
        {
            RequireRoom(file);
        }

        using var stream = file.OpenRead();
        using var reader = ExcelReaderFactory.CreateReader(stream);
        List<string> names = [];
        byte[]? chosen = null;
        do
        {
            if (file.Text.Sheet is null || string.Equals(reader.Name.Trim(), file.Text.Sheet.Trim(), StringComparison.OrdinalIgnoreCase))
            {
                if (chosen is not null && reader.RowCount > 0)
                {
                    file.Warn($"Only the first sheet of the workbook was read, not \"{Excerpt.Of(reader.Name)}\". Set sheet to choose.");
                    break;
                }

                chosen ??= reader.RowCount > 0 || file.Text.Sheet is not null ? Rows(reader, file.Cancellation) : null;
            }

            names.Add(reader.Name);
        }
        while (reader.NextResult());
        return chosen ?? (file.Text.Sheet is { } sheet ? throw new StepException(Suggestion.Unknown("sheet", sheet, names)) : []);
    });

    // The sizes in a zip file's directory may lie, so the entries are unpacked once and counted.
    private static void RequireRoom(DataFile file)
    {
        using var stream = file.OpenRead();
        using var zip = new ZipArchive(stream);
        if (!zip.Entries.Any(entry => entry.FullName.Contains("workbook", StringComparison.OrdinalIgnoreCase)))
        {
            throw new StepException("The file is a zip archive but no Excel workbook. Unpack it, or save the sheet as xlsx or CSV.");
        }

        var buffer = new byte[1 << 16];
        long total = 0;
        foreach (var entry in zip.Entries)
        {
            using var content = entry.Open();
            for (int count; (count = content.Read(buffer)) > 0;)
            {
                MemoryBudget.RequireUnpacked(total += count, stream.Length);
                MemoryBudget.Require(total, "The unpacked workbook");
            }
        }
    }

    private static byte[] Rows(IExcelDataReader reader, CancellationToken cancellation)
    {
        if ((double)reader.RowCount * reader.FieldCount > 5e7 || reader.RowCount > 1 << 21)
        {
            throw new StepException($"The sheet spans {reader.RowCount} rows and {reader.FieldCount} columns, past the limit of 50 million cells. "
                + "Delete stray cells, or save it as CSV.");
        }

        using var bytes = new MemoryStream();
        while (reader.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            for (var column = 0; column < reader.FieldCount; column++)
            {
                if (reader.GetValue(column) is { } value)
                {
                    bytes.Write(Encoding.UTF8.GetBytes(Cell(value)));
                    MemoryBudget.Require(2.0 * bytes.Length, "The sheet");
                }

                bytes.WriteByte((byte)(column + 1 < reader.FieldCount ? '\t' : '\n'));
            }
        }

        return bytes.ToArray();
    }

    private static string Cell(object value) => value switch
    {
        double number => Number.Exact(number),
        DateTime date => date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        string text when text.AsSpan().ContainsAny('"', '\t') || text.AsSpan().ContainsAny('\r', '\n') =>
            $"\"{text.Replace("\"", "\"\"").ReplaceLineEndings(" ")}\"",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
