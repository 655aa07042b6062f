using FixPipe.Reports;
using OxyPlot;
using SkiaSharp;
using static FixPipe.Tests.Reports.Made;

namespace FixPipe.Tests.Reports;

public class PngTests
{
    private static readonly RunRecord Curve = Run(
        new Document { Report = [new() { Figure = new("curve"), Width = 0.0508 }] },
        Drawn("curve", new([new Panel("", new("x"), new("y"), [new Line([0, 1], [0, 1])])])));

    [Fact]
    public void A_figure_of_two_inches_has_1200_pixels_states_600_dpi_and_is_linked()
    {
        using var lab = new Lab();
        Assert.Empty(Report.Write(Curve, lab.Folder));
        var png = File.ReadAllBytes(lab.PathOf("figures/curve.png"));
        using var bitmap = SKBitmap.Decode(png);
        Assert.Equal(1200, bitmap.Width);

        // 23622 pixels in a metre, with the checksum that zlib's crc32 gives.
        Assert.Contains("7048597300005C4600005C460114944341", Convert.ToHexString(png));
        Assert.StartsWith("![](../figures/curve.png)", lab.Read("manuscript/results.md"));
    }

    [Fact]
    public void Marks_are_clipped_moved_and_coloured_as_on_the_sheet()
    {
        var square = new Cluster([Patch.Of(new(0, 0, 9, 9), OxyColor.Parse("#0072B2"))], X: 4, Y: 2, Scale: 2, Clip: new(0, 0, 5, 2));
        using var bitmap = SKBitmap.Decode(PngFile.Of(new(15, 8, [square]), dpi: 72));
        var inked = from y in Enumerable.Range(0, 8) from x in Enumerable.Range(0, 15) where bitmap.GetPixel(x, y) != SKColors.White select (x, y);
        Assert.Equal(from y in Enumerable.Range(2, 4) from x in Enumerable.Range(4, 10) select (x, y), inked);
        Assert.Equal(SKColor.Parse("#0072B2"), bitmap.GetPixel(13, 5));
    }

    [Fact]
    public void Text_is_set_in_the_embedded_font_and_so_ends_where_the_layout_expects()
    {
        var words = new Words(190, 20, "Exponent ⟨α⟩ EEEEE", new(12), Anchor.End);
        using var bitmap = SKBitmap.Decode(PngFile.Of(new(200, 30, [words]), dpi: 72));
        var inked = Enumerable.Range(0, 200).Where(x => Enumerable.Range(0, 30).Any(y => bitmap.GetPixel(x, y).Red < 200)).ToList();
        Assert.Equal(words.Start + 1, inked[0], 1.0);
        Assert.Equal(189, inked[^1], 1.0);
    }

    [Fact]
    public void Without_the_native_library_only_the_PNG_files_are_lacking()
    {
        var (whole, lacking) = (new Written(Curve), new Written(Curve, _ => throw new DllNotFoundException("libSkiaSharp")));
        Assert.Equal((NoteKind.Warning, true), Assert.Single(lacking.Notes) is var note ? (note.Kind, note.Message.Contains("No PNG files")) : default);
        Assert.Equal(["figures/curve.png"], whole.Files.Keys.Except(lacking.Files.Keys));
        Assert.StartsWith("![](../figures/curve.svg)", lacking.Text("manuscript/results.md"));
    }
}
