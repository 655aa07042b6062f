using System.Text;

namespace FixPipe.Steps.Editing;

/// <summary>
/// The table of edits. The keys stand before <c>action</c>. It is written back with its own separator, cells and further
/// columns, so that the page and a spreadsheet can take turns.
/// </summary>
internal sealed class EditsFile
{
    // A column, since a spreadsheet would not keep a comment or a line above the header.
    private const string Format = "edits_format", Version = "1";

    // Leads the header of a key that is called like one of the file's own columns.
    private const string KeyMark = "key:";

    private static readonly string[] Own = ["action", "onset", "offset", "note", Format];
    private static readonly Dictionary<string, EditAction> Actions =
        Enum.GetValues<EditAction>().ToDictionary(action => action.Name(), StringComparer.OrdinalIgnoreCase);

    private readonly char separator = ',';
    private readonly List<string> header = [.. Own];
    private readonly List<Line> lines = [];

    private EditsFile(string text)
    {
        var first = text.Split('\n').FirstOrDefault(line => line.Contains(Own[0], StringComparison.OrdinalIgnoreCase)) ?? "";
        separator = ",;\t".MaxBy(mark => first.Count(c => c == mark));
        var records = Csv.Records(text, separator).Where(record => !record.Cells[0].StartsWith("sep=", StringComparison.Ordinal)).ToList();
        if (records.Count > 0)
        {
            header = records[0].Cells;
            CheckHeader(records[0].Number);
            lines.AddRange(records.Skip(1).Select(record => new Line(record.Number, record.Cells, Parse(record.Cells, record.Number))));
        }
    }

    public IReadOnlyList<Line> Lines => lines;

    /// <summary>Reads the file; one that does not exist has no edits.</summary>
    /// <exception cref="StepException">With the file's name and line.</exception>
    public static EditsFile Read(string path) => Parse(File.Exists(path) ? Bytes(path) : [], Path.GetFileName(path));

    public static EditsFile Parse(byte[] bytes, string name)
    {
        try
        {
            return new(TextDecoding.ReadAllText(bytes));
        }
        catch (StepException error)
        {
            throw new StepException($"{name}, line {error.Line}: {error.Message}");
        }
    }

    /// <summary>Reads also while a spreadsheet has the file open.</summary>
    public static byte[] Bytes(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var bytes = new MemoryStream();
        file.CopyTo(bytes);
        return bytes.ToArray();
    }

    /// <summary>The filled cells of a row in the user's own columns after the keys, which may yet be keys.</summary>
    public Keys Further(Line line) => KeysIn(line.Cells, Column("action"), header.Count);

    public Line Append(EditRow row)
    {
        foreach (var key in row.Keys)
        {
            var name = Own.Contains(key.Name, StringComparer.OrdinalIgnoreCase) ? KeyMark + key.Name : key.Name;
            if (Column(name) < 0)
            {
                Insert(Column("action"), name);
            }
        }

        Own.Where(name => Column(name) < 0).ToList().ForEach(name => Insert(header.Count, name));
        string Time(double? time) => time is { } t ? Number.Exact(Math.Round(t, 6)).Replace('.', separator == ';' ? ',' : '.') : "";
        string[] own = [row.Action.Name(), Time(row.Onset), Time(row.Offset), FormulaGuard.Add(row.Note), Version];
        string Cell(string name) => Array.FindIndex(Own, one => KeySpelling.SameName(one, name)) is >= 0 and var at ? own[at]
            : FormulaGuard.Add(row.Keys.FirstOrDefault(key => KeySpelling.SameName(key.Name, KeyName(name)))?.Value ?? "");
        var number = lines.Count + 2;
        List<string> written = header.ConvertAll(Cell);
        lines.Add(new(number, written, Parse(written, number)));
        return lines[^1];
    }

    public void Remove(Line line) => lines.Remove(line);

    public byte[] ToBytes()
    {
        var text = string.Concat(lines.Select(line => line.Cells).Prepend(header).Select(cells => Csv.Join(cells, separator) + "\n"));

        // Without the mark, Excel takes accents for those of its own code page.
        return Encoding.UTF8.GetBytes(Ascii.IsValid(text) ? text : '\uFEFF' + text);
    }

    private static StepException Wrong(int line, string message) => new(message) { Line = line };

    private static string KeyName(string header) => header.StartsWith(KeyMark, StringComparison.Ordinal) ? header[KeyMark.Length..] : header;

    private int Column(string name) => header.FindIndex(cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase));

    private void Insert(int at, string name)
    {
        header.Insert(at, name);
        lines.ForEach(line => line.Cells.Insert(at, ""));
    }

    private void CheckHeader(int line)
    {
        if (Column("action") < 0)
        {
            throw Wrong(line, "the header has no column action. Begin the file with the keys and action,onset,offset,note.");
        }

        if (header.Where(name => name.Length > 0).CountBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(n => n.Value > 1).Key is { } twice)
        {
            throw Wrong(line, $"two columns are called {twice}. Rename one.");
        }
    }

    private Keys KeysIn(List<string> cells, int first, int end) => new(Enumerable.Range(first, end - first)
        .Where(i => cells[i].Length > 0 && header[i].Length > 0 && !Own.Contains(header[i], StringComparer.OrdinalIgnoreCase))
        .Select(i => new Key(KeyName(header[i]), FormulaGuard.Remove(cells[i]))));

    private EditRow Parse(List<string> cells, int line)
    {
        if (cells.Skip(header.Count).Any(cell => cell.Length > 0))
        {
            throw Wrong(line, $"the row has more cells than the header. Put quotes around a cell that holds \"{separator}\".");
        }

        cells.AddRange(Enumerable.Repeat("", Math.Max(0, header.Count - cells.Count)));
        string Cell(string name) => Column(name) is >= 0 and var at ? cells[at] : "";
        double? Time(string name) => Cell(name) is not { Length: > 0 } text ? null
            : Number.TryParse(text.Replace(',', '.'), out var time) ? time
            : throw Wrong(line, $"the {name} \"{text}\" is no number. Give seconds, without a unit or thousands separators.");
        if (Cell(Format) is { Length: > 0 } version && !(Number.TryParse(version.Replace(',', '.'), out var number) && number == 1))
        {
            throw Wrong(line, $"{Format} is {version}, and this FixPipe reads format {Version}. Update FixPipe, or correct the cell.");
        }

        var row = Actions.TryGetValue(Cell("action"), out var chosen)
            ? new EditRow(KeysIn(cells, 0, Column("action")), chosen, Time("onset"), Time("offset"), FormulaGuard.Remove(Cell("note")))
            : throw Wrong(line, $"the action \"{Cell("action")}\" is none of {Prose.List(Actions.Keys, "or")}.");
        return row.Mistake() is { } mistake ? throw Wrong(line, mistake) : row;
    }

    /// <summary>A row with its place in the file, counted from 1, and its cells as they stand there.</summary>
    internal sealed record Line(int Number, List<string> Cells, EditRow Row);
}
