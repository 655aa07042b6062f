using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace FixPipe.Formats;

/// <summary>Turns a sheet of an Excel workbook into tab-separated text, so that one set of rules serves both. A line is a row.</summary>
internal static class Workbook
{
    private const string StrictSheets = "http://purl.oclc.org/ooxml/spreadsheetml/main";
    private const string UsualSheets = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string StrictLinks = "http://purl.oclc.org/ooxml/officeDocument/relationships";
    private const string UsualLinks = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] ToText(DataFile file) => Damage.Guard("Excel workbook", () =>
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using Stream stream = file.Head[0] == 'P' ? OpenZip(file) : file.OpenRead();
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

    private static Stream OpenZip(DataFile file)
    {
        using var stream = file.OpenRead();
        using var zip = new ZipArchive(stream);
        var books = zip.Entries.Where(entry => entry.FullName.Contains("workbook", StringComparison.OrdinalIgnoreCase)).ToList();
        if (books.Count == 0)
        {
            throw new StepException(zip.GetEntry("content.xml") is null
                ? "The file is a zip archive but no Excel workbook. Unpack it, or save the sheet as xlsx or CSV."
                : "The file is an OpenDocument file (.ods). FixPipe does not read that. Save the sheet as xlsx or CSV.");
        }

        RequireRoom(zip, stream.Length);
        return books.Exists(book => TextOf(book).Contains(StrictSheets, StringComparison.Ordinal)) ? Transitional(zip) : file.OpenRead();
    }

    private static string TextOf(ZipArchiveEntry entry)
    {
        using var reader = new StreamReader(entry.Open());
        return reader.ReadToEnd();
    }

    // ExcelDataReader 3.6 finds no sheet in Strict Open XML, which differs from the usual kind in its namespaces.
    private static MemoryStream Transitional(ZipArchive strict)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var entry in strict.Entries.Where(entry => Path.GetExtension(entry.Name) is ".xml" or ".rels"))
            {
                using var writer = new StreamWriter(zip.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open());
                writer.Write(TextOf(entry).Replace(StrictSheets, UsualSheets).Replace(StrictLinks, UsualLinks));
            }
        }

        bytes.Position = 0;
        return bytes;
    }

    // The sizes in a zip file's directory may lie, so the entries are unpacked once and counted.
    private static void RequireRoom(ZipArchive zip, long size)
    {
        var buffer = new byte[1 << 16];
        long total = 0;
        foreach (var entry in zip.Entries)
        {
            using var content = entry.Open();
            for (int count; (count = content.Read(buffer)) > 0;)
            {
                MemoryBudget.RequireUnpacked(total += count, size);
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
                    bytes.Write(Encoding.UTF8.GetBytes(column == 0 && IsLabel(reader) ? Quoted((string)value) : Cell(value)));
                    MemoryBudget.Require(2.0 * bytes.Length, "The sheet");
                }

                bytes.WriteByte((byte)(column + 1 < reader.FieldCount ? '\t' : '\n'));
            }
        }

        return bytes.ToArray();
    }

    // "% correct" beside a number is no comment. SMI's preamble has values beside its ## too.
    private static bool IsLabel(IExcelDataReader row) => row.GetValue(0) is string text && Fields.IsComment(text) && text is not ['#', '#', ..]
        && Enumerable.Range(1, row.FieldCount - 1).Any(column => row.GetValue(column) is not null);

    private static string Quoted(string text) => $"\"{text.Replace("\"", "\"\"").ReplaceLineEndings(" ")}\"";

    private static string Cell(object value) => value switch
    {
        double number => Number.Exact(number),
        DateTime date => date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFF", CultureInfo.InvariantCulture),
        string text when text.AsSpan().ContainsAny('"', '\t') || text.AsSpan().ContainsAny('\r', '\n') => Quoted(text),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
