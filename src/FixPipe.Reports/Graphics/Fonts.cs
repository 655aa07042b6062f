using System.Collections.Concurrent;
using System.Text;
using PdfSharp.Drawing;
using PdfSharp.Fonts;
using PdfSharp.Pdf;

namespace FixPipe.Reports;

/// <summary>DejaVu Sans, from this assembly, so that a report does not depend on the fonts of its machine.</summary>
internal static class Fonts
{
    private const double Em = 2048;

    private static readonly ConcurrentDictionary<(Face, Rune), (double Width, bool Present)> Glyphs = new();
    private static readonly Dictionary<Face, XGlyphTypeface> Typefaces = [];
    private static readonly Dictionary<(Face, double), XFont> Sized = [];

    /// <summary>PDFsharp shares font tables among documents, and reads them through one cursor.</summary>
    public static Lock Gate { get; } = new();

    /// <summary>In multiples of the size.</summary>
    public static double Width(string text, Face face)
    {
        var width = 0.0;
        foreach (var rune in text.EnumerateRunes())
        {
            width += Width(rune, face);
        }

        return width;
    }

    public static double Width(Rune rune, Face face) => Glyph(rune, face).Width;

    public static bool Has(Rune rune, Face face) => Glyph(rune, face).Present;

    /// <summary>The text with U+FFFD for each character that the font lacks.</summary>
    public static string Printable(string text, Face face) =>
        Ascii.IsValid(text) ? text : string.Concat(text.EnumerateRunes().Select(rune => Has(rune, face) ? rune : Rune.ReplacementChar));

    /// <summary>Bypasses PDFsharp's global font resolver, which belongs to the program that hosts this library.</summary>
    public static XFont Get(Face face, double size)
    {
        lock (Gate)
        {
            if (!Sized.TryGetValue((face, size), out var font))
            {
                var typeface = Typefaces.GetValueOrDefault(face) ?? (Typefaces[face] = Load(face));
                font = Sized[(face, size)] = new XFont(typeface, size, new XPdfFontOptions(PdfFontEncoding.Unicode));
            }

            return font;
        }
    }

    /// <summary>Bold italics have no file: they are the bold letters with a <see cref="Slant"/>.</summary>
    public static byte[] File(Face face)
    {
        var name = face switch { Face.Regular => "DejaVuSans.ttf", Face.Italic => "DejaVuSans-Oblique.ttf", _ => "DejaVuSans-Bold.ttf" };
        using var stream = typeof(Fonts).Assembly.GetManifestResourceStream(name) ?? throw new InvalidOperationException($"{name} is not embedded.");
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>How far the top of a letter must be moved to the right, as a share of its height. DejaVu's obliques lean by 11 deg.</summary>
    public static double Slant(Face face) => face == (Face.Bold | Face.Italic) ? 0.194 : 0;

    private static (double Width, bool Present) Glyph(Rune rune, Face face) => Glyphs.GetOrAdd((face, rune), static key =>
    {
        lock (Gate)
        {
            var font = Get(key.Item1, Em);
            var present = GlyphHelper.GlyphIndexFromCodePoint(key.Item2.Value, font) != 0;
            using var ruler = XGraphics.CreateMeasureContext(new XSize(1, 1), XGraphicsUnit.Point, XPageDirection.Downwards);
            return (ruler.MeasureString((present ? key.Item2 : Rune.ReplacementChar).ToString(), font).Width / Em, present);
        }
    });

    private static XGlyphTypeface Load(Face face) => new(XFontSource.GetOrCreateFrom(File(face)));
}
