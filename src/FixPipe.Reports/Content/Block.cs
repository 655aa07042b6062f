namespace FixPipe.Reports;

/// <summary>A piece of the report, before it has a place on a page.</summary>
internal abstract record Block;

/// <summary>Level 0 is the report's title.</summary>
internal sealed record Heading(RichText Text, int Level = 1) : Block;

internal sealed record Byline(string Authors) : Block;

internal sealed record Paragraph(RichText Text) : Block
{
    /// <summary>Whether the paragraph is an entry of a list: smaller, with a hanging indent.</summary>
    public bool Listed { get; init; }

    /// <summary>Whether it is small print, as the run's own record is.</summary>
    public bool Small { get; init; }
}

/// <summary>A box that the reader must not miss.</summary>
internal sealed record Notice(Gravity Gravity, IReadOnlyList<Paragraph> Paragraphs) : Block
{
    public (string Bar, string Tint) Colours => Gravity switch
    {
        Gravity.Failure => ("#C43C00", "#FCEBE3"),
        Gravity.Warning => ("#E69F00", "#FDF6E3"),
        Gravity.Reminder => ("#E69F00", "#FFFFFF"),
        _ => ("#0072B2", "#E8F2F8"),
    };
}

internal enum Gravity
{
    Remark,

    /// <summary>Points to a warning that was told before, and needs no box.</summary>
    Reminder,
    Warning,
    Failure,
}

/// <summary>A figure or table.</summary>
internal abstract record Exhibit : Block
{
    /// <summary>That of its files.</summary>
    public string Name { get; init; } = "";

    /// <summary>Such as "Figure 2". Without a label there is no caption.</summary>
    public string Label { get; init; } = "";

    public RichText Caption { get; init; } = "";

    /// <summary>The warnings that go wherever it goes.</summary>
    public Notice? Warnings { get; init; }
}

internal sealed record FigureBlock(IReadOnlyList<Sheet> Sheets) : Exhibit
{
    /// <summary>No name of a figure has a part that starts with a digit, so these cannot collide.</summary>
    public string FileStem(int sheet) => sheet == 0 ? Name : $"{Name}.{sheet + 1}";
}

/// <summary>A table of finished text.</summary>
internal sealed record TableBlock(IReadOnlyList<TextColumn> Columns) : Exhibit
{
    public int RowCount => Columns.Count == 0 ? 0 : Columns[0].Cells.Count;
}

internal sealed record TextColumn(RichText Header, IReadOnlyList<string> Cells)
{
    public string Unit { get; init; } = "";

    /// <summary>Numbers are set flush right and never broken.</summary>
    public bool Numeric { get; init; }

    /// <summary>Keys are repeated in each part of a table that is too wide for the page.</summary>
    public bool IsKey { get; init; }

    public RichText Title => Unit.Length == 0 ? Header : Header + $" ({Unit})";
}
