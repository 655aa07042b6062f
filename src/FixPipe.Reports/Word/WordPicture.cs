using System.Text;
using DocumentFormat.OpenXml.Packaging;
using Inline = DocumentFormat.OpenXml.Drawing.Wordprocessing;
using W = DocumentFormat.OpenXml.Wordprocessing;

namespace FixPipe.Reports;

/// <summary>A figure for Word: SVG, and a PNG image for programs that cannot show that.</summary>
internal static class WordPicture
{
    private const double EmusPerPoint = 12700;
    private const string Drawings = "http://schemas.openxmlformats.org/drawingml/2006";

    /// <param name="main">Gets the image files.</param>
    /// <param name="number">Tells the picture from the others in the file.</param>
    /// <param name="sheet">Gives the size; a sheet that is wider than the text is shrunk.</param>
    /// <param name="image">The files.</param>
    /// <param name="description">For screen readers.</param>
    public static W.Run Of(MainDocumentPart main, int number, Sheet sheet, Image image, string description)
    {
        var (svg, png) = ($"svg{number}", $"png{number}");
        main.AddImagePart(ImagePartType.Svg, svg).FeedData(new MemoryStream(Encoding.UTF8.GetBytes(image.Svg)));
        if (image.Png is not null)
        {
            main.AddImagePart(ImagePartType.Png, png).FeedData(new MemoryStream(image.Png));
        }

        var scale = EmusPerPoint * Math.Min(1, Strip.Width / sheet.Width);
        var size = $"cx=\"{(long)(sheet.Width * scale)}\" cy=\"{(long)(sheet.Height * scale)}\"";
        var inline = new Inline.Inline($"""
            <wp:inline xmlns:wp="{Drawings}/wordprocessingDrawing" xmlns:a="{Drawings}/main" xmlns:pic="{Drawings}/picture"
             xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships" distT="0" distB="0" distL="0" distR="0">
            <wp:extent {size}/><wp:docPr id="{number}" name="Picture {number}"/>
            <wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>
            <a:graphic><a:graphicData uri="{Drawings}/picture"><pic:pic>
            <pic:nvPicPr><pic:cNvPr id="{number}" name="Picture {number}"/><pic:cNvPicPr/></pic:nvPicPr>
            <pic:blipFill><a:blip r:embed="{(image.Png is null ? svg : png)}"><a:extLst><a:ext uri="{"{96DAC541-7B7A-43D3-8B79-37D633B846F1}"}">
            <asvg:svgBlip xmlns:asvg="http://schemas.microsoft.com/office/drawing/2016/SVG/main" r:embed="{svg}"/>
            </a:ext></a:extLst></a:blip><a:stretch><a:fillRect/></a:stretch></pic:blipFill>
            <pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>
            </pic:pic></a:graphicData></a:graphic></wp:inline>
            """.ReplaceLineEndings(""));
        inline.DocProperties?.Description = PlainText.Clean(description);
        return new(new W.Drawing(inline));
    }
}
