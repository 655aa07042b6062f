using System.Text.RegularExpressions;

namespace FixPipe.Formats;

/// <summary>Trials × time matrices with a file for each axis, whose names differ in an x and a y: eye_x.csv and eye_y.csv.</summary>
internal static partial class AxisFiles
{
    // No tracker has so many channels and no header.
    private const int FewestColumns = 50;

    /// <summary>The matches with each file of y joined to its file of x, and without the key that told the two apart.</summary>
    public static IEnumerable<Source> Gather(IEnumerable<Source> matches)
    {
        List<(Source Match, string? Y)> pairs = [.. matches.Select(match => (match, match.Files is [var path] ? Partner(path) : null))];
        var byFile = pairs.ToLookup(pair => pair.Match.Files[0], pair => pair.Match.Keys);
        var joined = pairs.Select(pair => pair.Y).ToHashSet();
        foreach (var (match, y) in pairs.Where(pair => !joined.Contains(pair.Match.Files[0])))
        {
            yield return y is null ? match : new(match.Keys.Filter(key => byFile[y].All(keys => keys[key.Name] == key.Value)), [match.Files[0], y]);
        }
    }

    public static string? OtherAxis(DataFile file) => NamesOfY(file.Path).FirstOrDefault(file.Files.Contains);

    /// <summary>Whether the file is text with nothing but long rows of numbers.</summary>
    public static bool IsTextMatrix(DataFile file) => file.Lines is [var first, ..] && first.Text.Length >= 2 * FewestColumns - 1
        && first.Text.Split([',', ';', '\t', ' '], StringSplitOptions.RemoveEmptyEntries) is { Length: >= FewestColumns } cells
        && Array.TrueForAll(cells, cell => NumberParser.LooksNumeric(cell) || NumberParser.IsMissing(cell));

    /// <summary>The variables x and, if there is a file for it, y; a matrix becomes a vector for each trial.</summary>
    public static MatStruct Variables(DataFile file, Func<DataFile, MatValue> read)
    {
        List<MatValue> axes = [read(file)];
        if (OtherAxis(file) is { } other)
        {
            axes.Add(file.Within(other, read));
            if (axes[0].Summary != axes[1].Summary)
            {
                throw new StepException($"The file holds a {axes[0].Summary}, but {Path.GetFileName(other)} a {axes[1].Summary}. Save both axes alike.");
            }
        }

        var down = axes[0] is MatArray { IsVector: false } x && Roughness(x, 1) < Roughness(x, x.Rows);
        MatValue Trials(MatValue axis) => axis is not MatArray { IsVector: false } matrix ? axis
            : new MatCell(down ? matrix.Columns : matrix.Rows, 1, trial => new MatArray(down ? matrix.Rows : matrix.Columns, 1, () => matrix.Line(trial, down)));
        return new(axes.Count == 1 ? ["x"] : ["x", "y"], axis => Trials(axes[axis]));
    }

    // There may be more trials than samples. But a sample lies near the next one, and nowhere near that of the next trial.
    private static double Roughness(MatArray matrix, int stride) => matrix.Values.Zip(matrix.Values.Skip(stride), (a, b) => Math.Abs(a - b))
        .Where((step, i) => double.IsFinite(step) && (stride > 1 || (i + 1) % matrix.Rows > 0)).DefaultIfEmpty().Average();

    private static IEnumerable<string> NamesOfY(string path)
    {
        var name = Path.GetFileName(path);
        return LetterX().Matches(name).Select(x => $"{path[..^name.Length]}{name[..x.Index]}{(x.Value == "x" ? 'y' : 'Y')}{name[(x.Index + 1)..]}");
    }

    private static string? Partner(string path) => NamesOfY(path).FirstOrDefault(File.Exists) is { } y && HoldsArray(path) && HoldsArray(y) ? y : null;

    // What is wrong with a file is said when it is read.
    private static bool HoldsArray(string path)
    {
        try
        {
            var file = new DataFile([path]);
            return Damage.GuardAccess(() => Npy.Starts(file.Head) || IsTextMatrix(file));
        }
        catch (StepException)
        {
            return false;
        }
    }

    [GeneratedRegex("(?<![A-Za-z])x|(?<![A-Z])X")]
    private static partial Regex LetterX();
}
