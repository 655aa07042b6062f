using System.Globalization;
using System.Security;
using System.Text;
using OxyPlot;

namespace FixPipe.Reports;

/// <summary>A sheet as SVG. Text stays text, so that it can be edited in a drawing program.</summary>
internal sealed class SvgFile
{
    private readonly StringBuilder svg = new();
    private int clips;

    private SvgFile()
    {
    }

    public static string Of(Sheet sheet)
    {
        var file = new SvgFile();
        file.Line("""<?xml version="1.0" encoding="UTF-8"?>""");
        file.Line($"""<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" {Size(sheet)}""");
        file.Line("""  font-family="'DejaVu Sans', Verdana, sans-serif" stroke-linejoin="round">""");
        file.Add(new Cluster(sheet.Marks));
        file.Line("</svg>");
        return file.svg.ToString();
    }

    private static string Size(Sheet sheet) =>
        $"width=\"{N(sheet.Width / Sheet.PointsPerMillimetre)}mm\" height=\"{N(sheet.Height / Sheet.PointsPerMillimetre)}mm\" "
        + $"viewBox=\"0 0 {N(sheet.Width)} {N(sheet.Height)}\"";

    private static string N(double value) => (Math.Round(value, 2) + 0.0).ToString(CultureInfo.InvariantCulture);

    private static string Path(IEnumerable<ScreenPoint> points) => string.Join(' ', points.Select(p => $"{N(p.X)},{N(p.Y)}"));

    private static string Box(OxyRect box) => $"x=\"{N(box.Left)}\" y=\"{N(box.Top)}\" width=\"{N(box.Width)}\" height=\"{N(box.Height)}\"";

    private static string Paint(string part, OxyColor colour) =>
        $"{part}=\"#{colour.R:x2}{colour.G:x2}{colour.B:x2}\"" + (colour.A < 255 ? $" {part}-opacity=\"{N(colour.A / 255.0)}\"" : "");

    private static string Dashes(Stroke stroke) =>
        stroke.Dashes is { } dashes ? $" stroke-dasharray=\"{string.Join(' ', dashes.Select(dash => N(dash * stroke.Width)))}\"" : "";

    private static string Text(Words words)
    {
        var face = (words.Lettering.Face.HasFlag(Face.Bold) ? " font-weight=\"bold\"" : "")
            + (words.Lettering.Face.HasFlag(Face.Italic) ? " font-style=\"oblique\"" : "");
        var anchor = words.Anchor == Anchor.Start ? "" : $" text-anchor=\"{words.Anchor.Name()}\"";
        var turn = words.Angle == 0 ? "" : $" transform=\"rotate({N(words.Angle)} {N(words.X)} {N(words.Y)})\"";
        return $"<text x=\"{N(words.X)}\" y=\"{N(words.Y)}\" font-size=\"{N(words.Lettering.Size)}\" {Paint("fill", words.Lettering.Colour)}"
            + $"{face}{anchor}{turn}>{SecurityElement.Escape(words.Text)}</text>";
    }

    private void Add(Cluster cluster)
    {
        var clip = "";
        if (cluster.Clip is { } box)
        {
            Line($"<clipPath id=\"clip{++clips}\"><rect {Box(box)}/></clipPath>");
            clip = $" clip-path=\"url(#clip{clips})\"";
        }

        var moved = cluster is not { X: 0, Y: 0, Scale: 1 };
        Line($"<g{(moved ? $" transform=\"translate({N(cluster.X)} {N(cluster.Y)}) scale({Number.Exact(cluster.Scale)})\"" : "")}{clip}>");
        foreach (var mark in cluster.Marks)
        {
            if (mark is Cluster inner)
            {
                Add(inner);
                continue;
            }

            Line(mark switch
            {
                Stroke s => $"<polyline points=\"{Path(s.Points)}\" fill=\"none\" {Paint("stroke", s.Colour)} stroke-width=\"{N(s.Width)}\"{Dashes(s)}/>",
                Patch p => $"<polygon points=\"{Path(p.Points)}\" {Paint("fill", p.Colour)}/>",
                Disc d => $"<circle cx=\"{N(d.Centre.X)}\" cy=\"{N(d.Centre.Y)}\" r=\"{N(d.Radius)}\" {Paint("fill", d.Colour)}/>",
                Picture p => $"<image {Box(p.Box)} preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,{Convert.ToBase64String(p.Png)}\"/>",
                Words words => Text(words),
                _ => throw new ArgumentException($"{mark.GetType().Name} has no form in SVG.", nameof(cluster)),
            });
        }

        Line("</g>");
    }

    private void Line(string text) => svg.Append(text).Append('\n');
}
