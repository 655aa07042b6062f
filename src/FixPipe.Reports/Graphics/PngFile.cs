using System.Collections.Concurrent;
using OxyPlot;
using SkiaSharp;

namespace FixPipe.Reports;

/// <summary>A sheet as a PNG image on white, with its resolution in the file.</summary>
internal sealed class PngFile
{
    public const int PrintDpi = 600;

    private static readonly ConcurrentDictionary<Face, Lazy<SKTypeface>> Typefaces = new();

    private readonly SKCanvas canvas;
    private readonly SKPaint paint;

    private PngFile(SKCanvas canvas, SKPaint paint) => (this.canvas, this.paint) = (canvas, paint);

    public static byte[] Of(Sheet sheet, int dpi)
    {
        var scale = dpi / 72.0;
        var size = new SKImageInfo((int)Math.Round(sheet.Width * scale), (int)Math.Round(sheet.Height * scale), SKColorType.Rgba8888, SKAlphaType.Opaque);
        using var bitmap = new SKBitmap(size);
        using var canvas = new SKCanvas(bitmap);
        using var paint = new SKPaint { IsAntialias = true, StrokeJoin = SKStrokeJoin.Round };
        canvas.Clear(SKColors.White);
        new PngFile(canvas, paint).Paint(new Cluster(sheet.Marks, Scale: scale));
        return PngEncoder.Encode(bitmap.GetPixelSpan(), size.Width, dpi);
    }

    private static SKRect Rectangle(OxyRect box) => new((float)box.Left, (float)box.Top, (float)box.Right, (float)box.Bottom);

    private static SKPath Path(IReadOnlyList<ScreenPoint> points, bool closed)
    {
        using var builder = new SKPathBuilder();
        builder.AddPoly(points.Select(point => new SKPoint((float)point.X, (float)point.Y)).ToArray(), closed);
        return builder.Detach();
    }

    private static SKTypeface Typeface(Face face) => Typefaces.GetOrAdd(face, static face => new(() =>
    {
        using var data = SKData.CreateCopy(Fonts.File(face));
        return SKTypeface.FromData(data);
    })).Value;

    private SKPaint Ink(OxyColor colour, SKPaintStyle style = SKPaintStyle.Fill)
    {
        (paint.Color, paint.Style) = (new(colour.R, colour.G, colour.B, colour.A), style);
        return paint;
    }

    private void Paint(Mark mark)
    {
        switch (mark)
        {
            case Stroke stroke:
                Paint(stroke);
                break;
            case Patch patch:
                using (var outline = Path(patch.Points, closed: true))
                {
                    canvas.DrawPath(outline, Ink(patch.Colour));
                }

                break;
            case Disc disc:
                canvas.DrawCircle((float)disc.Centre.X, (float)disc.Centre.Y, (float)disc.Radius, Ink(disc.Colour));
                break;
            case Picture picture:
                using (var image = SKImage.FromEncodedData(picture.Png))
                {
                    canvas.DrawImage(image, Rectangle(picture.Box), new SKSamplingOptions(SKFilterMode.Nearest));
                }

                break;
            case Words words:
                Paint(words);
                break;
            case Cluster cluster:
                Paint(cluster);
                break;
        }
    }

    private void Paint(Stroke stroke)
    {
        using var line = Path(stroke.Points, closed: false);
        float[] lengths = [.. (stroke.Dashes ?? []).Select(dash => (float)(dash * stroke.Width))];
        using var dashes = lengths.Length > 0 ? SKPathEffect.CreateDash(lengths, 0) : null;
        (paint.StrokeWidth, paint.PathEffect) = ((float)stroke.Width, dashes);
        canvas.DrawPath(line, Ink(stroke.Colour, SKPaintStyle.Stroke));
        paint.PathEffect = null;
    }

    private void Paint(Words words)
    {
        var (lettering, face) = (words.Lettering, words.Lettering.Face);
        using var font = new SKFont(Typeface(face), (float)lettering.Size, skewX: (float)-Fonts.Slant(face))
        {
            Hinting = SKFontHinting.None,
            LinearMetrics = true,
            Subpixel = true,
        };
        canvas.Save();
        canvas.RotateDegrees((float)words.Angle, (float)words.X, (float)words.Y);
        canvas.DrawText(Fonts.Printable(words.Text, face), (float)words.Start, (float)words.Y, SKTextAlign.Left, font, Ink(lettering.Colour));
        canvas.Restore();
    }

    private void Paint(Cluster cluster)
    {
        canvas.Save();
        canvas.Translate((float)cluster.X, (float)cluster.Y);
        canvas.Scale((float)cluster.Scale);
        if (cluster.Clip is { } clip)
        {
            canvas.ClipRect(Rectangle(clip));
        }

        foreach (var mark in cluster.Marks)
        {
            Paint(mark);
        }

        canvas.Restore();
    }
}
