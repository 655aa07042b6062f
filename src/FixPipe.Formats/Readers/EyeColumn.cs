namespace FixPipe.Formats;

/// <summary>A column that names the eye of each row, in a file whose rows alternate between the two.</summary>
/// <param name="Cells">The column.</param>
/// <param name="EyeOf">The eye that a cell names; none for a row of both.</param>
internal sealed record EyeColumn(Cells Cells, Func<string, Eye> EyeOf)
{
    public static EyeColumn? Find(Sheet sheet, ReadGaze step)
    {
        var named = step.Columns.GetValueOrDefault(GazeColumns.EyeOfRow);
        var found = named is not null ? sheet.IndexOf(named, GazeColumns.EyeOfRow) : sheet.Find("eye", "eye id", "eye name");
        if (found is not { } column || (named is null && step.Keys.Any(key => sheet.IndexOf(key.Value, key.Key) == column)))
        {
            return null;
        }

        // Only Pupil's numbers are known: other makers count the left eye first.
        var countsCameras = Header.Plain(sheet.Headers[column]) == "eyeid";
        return new(new(column, CellKind.Text), cell => Header.Plain(Cells.AsKey(cell)) switch
        {
            "l" or "left" or "lefteye" or "os" => Eye.Left,
            "r" or "right" or "righteye" or "od" => Eye.Right,
            "0" or "1" when countsCameras => OfCamera(Cells.AsKey(cell)),
            _ when named is null || NumberParser.IsMissing(cell) => Eye.Mono,
            _ => throw new StepException($"Column {sheet.Show(column)} holds \"{Excerpt.Of(cell)}\", which names no eye. "
                + "Write left and right there, or give the column in keys instead."),
        });
    }

    /// <summary>Pupil's camera 0 films the right eye.</summary>
    public static Eye OfCamera(string camera) => camera switch { "0" => Eye.Right, "1" => Eye.Left, _ => Eye.Mono };

    /// <summary>The recording with a trace for each eye; unchanged unless nearly all its rows are of one eye or the other.</summary>
    public Recording Split(Recording recording, RowGroup group, Func<Recording, Recording> ordered)
    {
        var eyes = Cells.Labels.ConvertAll(label => EyeOf(label));
        var codes = group.Of(Cells.Values);
        var rows = Enumerable.Range(0, codes.Length).ToLookup(row => eyes[(int)codes[row]]);
        if (recording is not { Stamps: not null, Traces: [{ Eye: Eye.Mono }] } || !rows.Contains(Eye.Left) || !rows.Contains(Eye.Right)
            || rows[Eye.Mono].Count() > codes.Length / 20)
        {
            return ordered(recording);
        }

        Recording Of(Eye eye)
        {
            var own = ordered(recording.Take(rows[eye]));
            return own with { Traces = [new(eye, own.Traces[0].X, own.Traces[0].Y) { Pupil = own.Traces[0].Pupil }] };
        }

        return EyeJoin.Join(Of(Eye.Left), Of(Eye.Right));
    }
}
