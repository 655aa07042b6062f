namespace FixPipe.Formats;

/// <summary>A column whose text tells items apart, under the name of its key.</summary>
internal sealed class KeyColumn(string name, int column)
{
    public string Name => name;

    public Cells Cells { get; } = new(column, CellKind.Text);
}
