using System.Text.RegularExpressions;

namespace FixPipe.Formats;

/// <summary>Finds gaze among headers that no reader knows: pairs that differ in an x and a y, and name nothing else that has axes.</summary>
internal static partial class GazeHeaders
{
    /// <summary>The columns under their names in <c>columns</c>; none unless one pair, or one for each eye, stands out.</summary>
    public static Dictionary<string, int> Find(Sheet sheet, IReadOnlyCollection<int> numeric)
    {
        var names = numeric.Select(column => (Column: column, Words: Words(sheet.Headers[column]))).Where(c => !OtherThing().IsMatch(c.Words)).ToList();
        var pairs = names.Where(x => Horizontal().IsMatch(x.Words)).SelectMany(
            x => names.Where(y => y.Words == Horizontal().Replace(x.Words, Vertical)), (x, y) => (x.Words, X: x.Column, Y: y.Column)).ToList();
        pairs = pairs.FindAll(pair => Gaze().IsMatch(pair.Words)) is { Count: > 0 } named ? named : pairs;
        var sides = pairs.ToLookup(pair => Left().IsMatch(pair.Words) ? Eye.Left : Right().IsMatch(pair.Words) ? Eye.Right : Eye.Mono);
        Eye[] eyes = sides[Eye.Left].Count() == 1 && sides[Eye.Right].Count() == 1 ? [Eye.Left, Eye.Right]
            : sides[Eye.Mono].Count() == 1 ? [Eye.Mono]
            : pairs.Count == 1 ? [sides.First().Key] : [];
        Dictionary<string, int> columns = [];
        foreach (var eye in eyes)
        {
            (_, columns[GazeColumns.Name(eye, "x")], columns[GazeColumns.Name(eye, "y")]) = sides[eye].First();
        }

        return columns;
    }

    private static string Vertical(Match across) => across.Value switch
    {
        "x" => "y",
        "h" => "v",
        "hor" => "ver",
        "horizontal" => "vertical",
        _ => "elevation",
    };

    private static string Words(string header) => string.Join(' ', Word().Matches(header)).ToLowerInvariant();

    [GeneratedRegex("[A-Z]?[a-z]+|[A-Z]+?(?=[XY]?(?:[A-Z][a-z]|[^A-Za-z]|$))|[0-9]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\b(x|h|hor|horizontal|azimuth)\b|\bx(?=p|gaze)|(?<=gaze|pos|eye|\b[lrg])x\b")]
    private static partial Regex Horizontal();

    [GeneratedRegex(@"gaze|\b[lrb]?po[rg]\b|regard")]
    private static partial Regex Gaze();

    [GeneratedRegex(@"left|\bl[xy]?\b")]
    private static partial Regex Left();

    [GeneratedRegex(@"right|\br[xy]?\b")]
    private static partial Regex Right();

    [GeneratedRegex(@"pupil|dia|size|head|origin|dir|vec|vel|acc|gyro|mouse|cursor|fix|sacc|targ|stim|cam|resol|start|end\b|\b3 d\b|\bmm\b")]
    private static partial Regex OtherThing();
}
