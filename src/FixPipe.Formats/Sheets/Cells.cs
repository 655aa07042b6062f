using System.Globalization;

namespace FixPipe.Formats;

internal enum CellKind
{
    Number,

    /// <summary>Numbers that may have more digits than a double holds, such as nanoseconds since 1970.</summary>
    Stamp,
    Text,
}

/// <summary>What a column tells about a text file that has messages among its samples.</summary>
internal enum CellRole
{
    Other,

    /// <summary>A measure that only samples have.</summary>
    Sample,

    /// <summary>The text that only messages have.</summary>
    Message,
}

/// <summary>One column that a reader asks a <see cref="Sheet"/> for, and then what was read.</summary>
internal sealed class Cells(int column, CellKind kind)
{
    /// <summary>Stamps from this size on are counted from the first.</summary>
    public const double LargeStamp = 1e9;

    private readonly Dictionary<string, int> codes = [];
    private bool anyStamp;

    public int Column { get; } = column;

    public CellKind Kind { get; } = kind;

    public CellRole Role { get; init; }

    /// <summary>Keeps only what matters of each text, for a column that differs in every row.</summary>
    public Func<string, string>? Gist { get; init; }

    /// <summary>The numbers, NaN where missing; for text, indices into <see cref="Labels"/>.</summary>
    public double[] Values { get; set; } = [];

    /// <summary>The different texts, in order of appearance.</summary>
    public List<string> Labels { get; } = [];

    /// <summary>What has been subtracted from every stamp.</summary>
    public decimal Origin { get; private set; }

    /// <summary>Whether the next stamp must go through <see cref="FromOrigin(string, double)"/>.</summary>
    public bool NeedsDigits => Kind == CellKind.Stamp && (!anyStamp || Origin != 0);

    public string this[int row] => Labels[(int)Values[row]];

    /// <summary>A key as it was meant: NumPy and MATLAB save 2 as <c>2.0</c> or <c>2.000e+00</c>, while <c>02</c> is a label.</summary>
    public static string AsKey(string text)
    {
        if (text.AsSpan().IndexOfAny('.', ',') <= 0 || !NumberParser.LooksNumeric(text) || NumberParser.WithEitherMark(text) is not { } number)
        {
            return Accents.Compose(text);
        }

        var isWhole = double.IsInteger(number) && Math.Abs(number) < 1e15;
        return isWhole || text.AsSpan().ContainsAny('e', 'E') ? Number.Exact(number) : text;
    }

    /// <summary>Whether a cell holds the value that a pipeline lists: the same number, or the same word in any case.</summary>
    public static bool Means(string cell, string value) => cell.Equals(value, StringComparison.OrdinalIgnoreCase)
        || (NumberParser.WithEitherMark(cell) is { } number && number == NumberParser.WithEitherMark(value));

    /// <summary>Whether the text is a label such as <c>007</c>, whose zeros a number would lose.</summary>
    public static bool HasLeadingZero(string text) => text is ['0', >= '0' and <= '9', ..] && text.All(char.IsAsciiDigit);

    /// <summary>The text of each row.</summary>
    public string[] Texts() => Array.ConvertAll(Values, code => Labels[(int)code]);

    public int Code(string text)
    {
        text = Gist?.Invoke(text) ?? text;
        if (!codes.TryGetValue(text, out var code))
        {
            MemoryBudget.Require(Labels.Count * (120.0 + (2 * text.Length)), "The text");
            codes[text] = code = Labels.Count;
            Labels.Add(Accents.Compose(text));
        }

        return code;
    }

    /// <summary>A stamp with all its digits, as a number to store.</summary>
    public double FromOrigin(decimal stamp)
    {
        Origin = anyStamp || Math.Abs(stamp) < (decimal)LargeStamp ? Origin : stamp;
        anyStamp = true;
        return (double)(stamp - Origin);
    }

    public double FromOrigin(string text, double rounded)
    {
        if (NeedsDigits && Math.Abs(rounded) < 1e27 && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var exact))
        {
            // The first stamp decides whether there is an origin.
            var offset = FromOrigin(exact);
            return Origin != 0 ? offset : rounded;
        }

        return rounded - (double)Origin;
    }
}
