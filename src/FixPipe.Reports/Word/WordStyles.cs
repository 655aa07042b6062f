namespace FixPipe.Reports;

/// <summary>The named styles of the Word file. Those that Word knows have its names, so that a journal's template takes them over.</summary>
internal static class WordStyles
{
    public const string Namespace = "xmlns:w=\"http://schemas.openxmlformats.org/wordprocessingml/2006/main\"";

    public static string Xml { get; } = $"""
        <w:styles {Namespace}>
        <w:docDefaults><w:rPrDefault><w:rPr>
        <w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:cs="Times New Roman"/><w:sz w:val="22"/><w:lang w:val="en-GB"/>
        </w:rPr></w:rPrDefault></w:docDefaults>
        <w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/><w:pPr><w:widowControl/></w:pPr></w:style>
        {Paragraph("Title", "Title", $"<w:keepNext/>{Spacing(0, 8)}", 18, bold: true)}
        {Paragraph("Author", "Author", Spacing(0, 12), 12)}
        {Paragraph("Heading1", "heading 1", $"<w:keepNext/>{Spacing(18, 6)}<w:outlineLvl w:val=\"0\"/>", 14, bold: true)}
        {Paragraph("Heading2", "heading 2", $"<w:keepNext/>{Spacing(12, 4)}<w:outlineLvl w:val=\"1\"/>", 11, bold: true)}
        {Paragraph("BodyText", "Body Text", Spacing(6, 6, lines: 1.15), 11)}
        {Paragraph("Figure", "Figure", $"<w:keepNext/>{Spacing(12, 0)}<w:jc w:val=\"center\"/>", 11)}
        {Paragraph("Caption", "caption", $"<w:keepLines/>{Spacing(6, 10)}", 10)}
        {Paragraph("TableCaption", "Table Caption", $"<w:keepNext/>{Spacing(14, 4)}", 10, basis: "Caption")}
        {Paragraph("TableText", "Table Text", Spacing(1, 1), 8)}
        {Paragraph("TableNumber", "Table Number", "<w:jc w:val=\"right\"/>", 8, basis: "TableText")}
        {Paragraph("Bibliography", "Bibliography", $"{Spacing(0, 4)}<w:ind w:left=\"425\" w:hanging=\"425\"/>", 10)}
        {Paragraph("Footer", "footer", "<w:jc w:val=\"center\"/>", 9)}
        {string.Concat(Enum.GetValues<Gravity>().Select(Box))}
        <w:style w:type="character" w:styleId="Emphasis"><w:name w:val="Emphasis"/><w:qFormat/><w:rPr><w:i/></w:rPr></w:style>
        <w:style w:type="character" w:styleId="Strong"><w:name w:val="Strong"/><w:qFormat/><w:rPr><w:b/></w:rPr></w:style>
        <w:style w:type="table" w:styleId="ResultsTable"><w:name w:val="Results Table"/>
        <w:tblPr><w:tblBorders><w:top w:val="single" w:sz="8"/><w:bottom w:val="single" w:sz="8"/></w:tblBorders>
        <w:tblCellMar><w:left w:w="80" w:type="dxa"/><w:right w:w="80" w:type="dxa"/></w:tblCellMar></w:tblPr>
        <w:tblStylePr w:type="firstRow"><w:rPr><w:b/></w:rPr>
        <w:tcPr><w:tcBorders><w:bottom w:val="single" w:sz="4"/></w:tcBorders><w:vAlign w:val="bottom"/></w:tcPr></w:tblStylePr>
        </w:style>
        </w:styles>
        """.ReplaceLineEndings("");

    private static string Box(Gravity gravity)
    {
        var (bar, tint) = new Notice(gravity, []).Colours;
        var layout = $"""<w:keepLines/><w:pBdr><w:left w:val="single" w:sz="18" w:space="6" w:color="{bar[1..]}"/></w:pBdr>"""
            + $"""<w:shd w:val="clear" w:color="auto" w:fill="{tint[1..]}"/>{Spacing(6, 6)}<w:ind w:left="170"/><w:contextualSpacing/>""";
        return Paragraph($"{gravity}", $"{gravity}", layout, 9);
    }

    // Word measures space in twentieths of a point, and type in halves.
    private static string Spacing(int before, int after, double lines = 1) =>
        $"""<w:spacing w:before="{before * 20}" w:after="{after * 20}" w:line="{(int)Math.Round(lines * 240)}" w:lineRule="auto"/>""";

    private static string Paragraph(string id, string name, string layout, int size, bool bold = false, string basis = "Normal") =>
        $"""<w:style w:type="paragraph" w:styleId="{id}"><w:name w:val="{name}"/><w:basedOn w:val="{basis}"/><w:next w:val="BodyText"/><w:qFormat/>"""
        + $"""<w:pPr>{layout}</w:pPr><w:rPr>{(bold ? "<w:b/>" : "")}<w:sz w:val="{size * 2}"/></w:rPr></w:style>""";
}
