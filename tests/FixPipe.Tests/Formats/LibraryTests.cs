using System.IO.Compression;
using System.Text;
using Parquet;
using Parquet.Schema;
using static FixPipe.Tests.Formats.Reading;

namespace FixPipe.Tests.Formats;

/// <summary>Files that a library would misread, and those that no reader takes.</summary>
public class LibraryTests
{
    /// <summary>A run of 56 times true and a packed group of eight. Parquet.Net writes none, so they replace a plain page of the same size.</summary>
    public static async Task<byte[]> RunLengthBooleans()
    {
        var field = new DataField<bool>("correct");
        using var stream = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new(field), stream, new ParquetOptions { CompressionMethod = CompressionMethod.None }))
        {
            using var group = writer.CreateRowGroup();
            await group.WriteAsync<bool>(field, Enumerable.Repeat(true, 64).ToArray().AsMemory());
        }

        // The page's header has its 64 values and then its encoding.
        var bytes = stream.ToArray();
        bytes[bytes.AsSpan().IndexOf((ReadOnlySpan<byte>)[0x15, 0x80, 0x01, 0x15, 0x00]) + 4] = 2 * (int)Parquet.Meta.Encoding.RLE;
        byte[] runs = [4, 0, 0, 0, 56 << 1, 1, (1 << 1) + 1, 0b0000_0110];
        runs.CopyTo(bytes, bytes.AsSpan().IndexOf(Enumerable.Repeat((byte)0xFF, 8).ToArray()));
        return bytes;
    }

    [Fact]
    public void Run_length_booleans_keep_their_values() =>
        Assert.Equal([.. Enumerable.Repeat(1.0, 56), 0, 1, 1, 0, 0, 0, 0, 0], OfFile("table", "flags.parquet").Table.Numbers("correct"));

    [Fact]
    public void A_strict_workbook_is_read_with_labels_like_comments_and_fractions_of_seconds()
    {
        const string Sheets = "xmlns='http://purl.oclc.org/ooxml/spreadsheetml/main'", Links = "http://purl.oclc.org/ooxml/officeDocument/relationships";
        static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        Dictionary<string, string> parts = new()
        {
            ["_rels/.rels"] = Relation("officeDocument", "xl/workbook.xml"),
            ["xl/workbook.xml"] = $"<workbook {Sheets} xmlns:r='{Links}'><sheets><sheet name='a' sheetId='1' r:id='r'/></sheets></workbook>",
            ["xl/_rels/workbook.xml.rels"] = Relation("worksheet", "worksheets/sheet1.xml"),
            ["xl/worksheets/sheet1.xml"] = $"<worksheet {Sheets}><sheetData><row>{Text("measure")}{Text("value")}{Text("moment")}</row>"
                + $"<row>{Text("% correct")}<c><v>80</v></c><c t='d'><v>2024-03-05T10:00:01.25</v></c></row></sheetData></worksheet>",
        };
        static string Relation(string type, string target) => "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
            + $"<Relationship Id='r' Type='{Links}/{type}' Target='{target}'/></Relationships>";
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (name, xml) in parts)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(xml));
            }
        }

        var table = Of("table", bytes.ToArray()).Table;

        Assert.Equal([80], table.Numbers("value"));
        Assert.Equal(["2024-03-05T10:00:01.25"], table.Find("moment")!.Texts!);
    }

    [Theory]
    [InlineData("ARROW1\0\0", false, "Feather.*Parquet or CSV")]
    [InlineData("RDX3\nX\n", true, "R data.*write.csv")]
    [InlineData("[\n {\"x\": 1}]", false, "JSON.*CSV")]
    [InlineData("\x80\x04}", false, "pickle")]
    public void A_format_that_is_not_read_is_named(string start, bool isPacked, string expected) =>
        Assert.Matches(expected, Of("gaze", isPacked ? Gzip(start) : Encoding.Latin1.GetBytes(start)).Failure);

    [Fact]
    public void A_pattern_takes_endings_in_any_case_and_passes_over_lock_files()
    {
        using var lab = new Lab();
        Assert.All(["a.csv", "b.CSV", "~$a.csv"], name => lab.Write($"data/{name}", "time\n1\n2\n"));

        Assert.Equal(["subject=a", "subject=b"], Of(lab, "events", "data/{subject}.csv", "time_unit: s").Keys);
    }
}
