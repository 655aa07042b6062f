namespace FixPipe.Formats;

/// <summary>Finds pupil size among the headers of any tracker's export.</summary>
internal static class PupilColumns
{
    private static readonly string[] Words =
        ["pupil", "pupil size", "pupil diameter", "pupil area", "mapped diameter", "diameter 3d", "diameter", "dia", "dia x", "pa", "ps"];

    /// <summary>The columns under their names in <c>columns</c>; each eye's in preference to one for both.</summary>
    public static Dictionary<string, int?> Guess(Sheet sheet)
    {
        int? Find(Func<string, IEnumerable<string>> spellings) => sheet.Find(Words.SelectMany(spellings).SelectMany(name => new[] { name, name + "mm" }));
        int? Side(string side) => Find(word => [side + word, word + side, side[0] + word, word + side[0], $"{side}eye{word}", $"{word}{side}eye"]);
        Dictionary<Eye, int?> found = new() { [Eye.Left] = Side("left"), [Eye.Right] = Side("right") };
        if (found.Values.All(column => column is null))
        {
            found[Eye.Mono] = Find(word => [word, "b" + word]);
        }

        return found.ToDictionary(eye => GazeColumns.Name(eye.Key, GazeColumns.Pupil), eye => eye.Value);
    }

    /// <summary>One eye's sizes: its own column, else the one for both; for gaze of no single eye, the mean of the two.</summary>
    public static double[]? Of(Eye eye, IReadOnlyDictionary<string, Cells> cells)
    {
        double[]? Column(Eye side) => cells.GetValueOrDefault(GazeColumns.Name(side, GazeColumns.Pupil))?.Values;
        return Column(eye) ?? (eye == Eye.Mono ? Channels.Mean(Column(Eye.Left), Column(Eye.Right)) : Column(Eye.Mono)?.ToArray());
    }
}
