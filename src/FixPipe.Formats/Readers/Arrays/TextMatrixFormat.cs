namespace FixPipe.Formats;

/// <summary>A trials × time matrix of one axis as text. A pipeline that names columns reads it as any other text.</summary>
internal sealed class TextMatrixFormat : SheetFormat
{
    public override FormatName Name => FormatName.Matrix;

    public override string Title => "matrix of trials and samples";

    public static MatStruct Variables(DataFile file) => AxisFiles.Variables(file, Matrix);

    public override IEnumerable<Recording> Gaze(DataFile file, ReadGaze step)
    {
        if (step.Columns.Count > 0)
        {
            return base.Gaze(file, step);
        }

        var sheet = new MatSheet(Variables(file));
        if (AxisFiles.OtherAxis(file) is null)
        {
            file.Warn("The matrix was read as trials of horizontal position. For both axes, name the file of x, and put one beside it "
                + "that has y in the same place of its name.");
        }

        return new GazeLayout(() => GazeLayout.Guess(sheet)).Read(file, sheet, step, null);
    }

    protected override bool Recognises(DataFile file) => AxisFiles.IsTextMatrix(file);

    private static MatValue Matrix(DataFile file)
    {
        var sheet = new DelimitedSheet(file);
        List<Cells> columns = [.. sheet.Headers.Select((_, column) => new Cells(column, CellKind.Number))];
        sheet.Read(columns);
        return new MatArray(columns.FirstOrDefault()?.Values.Length ?? 0, columns.Count, () => [.. columns.SelectMany(column => column.Values)]);
    }
}
