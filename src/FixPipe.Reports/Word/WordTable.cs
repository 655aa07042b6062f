using DocumentFormat.OpenXml;
using W = DocumentFormat.OpenXml.Wordprocessing;

namespace FixPipe.Reports;

/// <summary>A table for Word, with the parts and column widths that it has in the PDF, whose text is as wide.</summary>
internal static class WordTable
{
    private const int MostUnbrokenRows = 25;

    public static IEnumerable<OpenXmlElement> Of(TableBlock table, WordText text)
    {
        yield return text.Caption("TableCaption", table);
        foreach (var (i, (columns, widths)) in TableLayout.Arrangement(table).Index())
        {
            if (i > 0)
            {
                yield return text.Continued("TableCaption", table);
            }

            yield return Grid(columns, [.. widths.Select(points => $"{(int)(points * 20)}")], text);
        }
    }

    private static W.Table Grid(List<TextColumn> columns, string[] widths, WordText text)
    {
        var count = columns[0].Cells.Count;
        W.TableRow Row(Func<TextColumn, RichText> content, bool keepWithNext, params OpenXmlElement[] properties) =>
            new([new W.TableRowProperties([new W.CantSplit(), .. properties]), .. columns.Select((column, c) =>
            {
                var paragraph = text.Paragraph(column.Numeric ? "TableNumber" : "TableText", content(column));
                paragraph.ParagraphProperties?.KeepNext = keepWithNext ? new() : null;
                return new W.TableCell(new W.TableCellProperties(new W.TableCellWidth { Width = widths[c], Type = W.TableWidthUnitValues.Dxa }), paragraph);
            })]);
        return new(
        [
            new W.TableProperties(
                new W.TableStyle { Val = "ResultsTable" },
                new W.TableWidth { Width = "0", Type = W.TableWidthUnitValues.Auto },
                new W.TableLook { Val = "0020" }),
            new W.TableGrid(widths.Select(width => new W.GridColumn { Width = width })),
            Row(column => column.Title, keepWithNext: true, new W.TableHeader()),
            .. Enumerable.Range(0, count).Select(row => Row(column => column.Cells[row], count <= MostUnbrokenRows && row < count - 1)),
        ]);
    }
}
