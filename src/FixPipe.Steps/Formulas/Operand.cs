namespace FixPipe.Steps.Formulas;

internal enum Sort
{
    /// <summary>Fits anywhere: a column before the data are read, or one without any value.</summary>
    Unknown,
    Number,

    /// <summary>Yes and no as 1 and 0.</summary>
    Truth,
    Text,
}

/// <summary>The value of a term in every row, in base units and NaN where missing. A constant has one cell for all rows.</summary>
internal sealed record Operand(Sort Sort, double[] Numbers)
{
    public static Operand Missing { get; } = new(Sort.Unknown, [double.NaN]) { IsConstant = true };

    public bool IsConstant { get; init; }

    /// <summary>The cells of text, and a constant number as it was written.</summary>
    public string[]? Texts { get; init; }

    public Dimension Unit { get; init; } = Dimension.None;

    public bool IsCircular { get; init; }

    /// <summary>For a sum, the size of its largest part, which sets its rounding.</summary>
    public double[]? Size { get; init; }

    /// <summary>The column that it was read from, which for a key of events also has the items without any.</summary>
    public Column? Origin { get; init; }

    public double this[int row] => Numbers[IsConstant ? 0 : row];

    public static Operand Of(string text) => text.Length == 0 ? Missing
        : new(Sort.Text, [Number.TryParse(text, out var number) ? number : double.NaN]) { Texts = [text], IsConstant = true };

    public static Operand Of(Quantity quantity, string digits) => quantity.Unit switch
    {
        Core.Unit.None => new(Sort.Number, [quantity.Value]) { IsConstant = true, Texts = [digits] },
        Core.Unit.Fraction => new(Sort.Number, [100 * quantity.Value]) { IsConstant = true, Unit = Dimension.Percent },
        _ => new(Sort.Number, [quantity.Value]) { IsConstant = true, Unit = Dimension.Parse(Quantity.OutputSymbol(quantity.Unit)).Unit },
    };

    public static Operand Of(Column column)
    {
        var (unit, scale) = Dimension.Parse(column.Field.Unit);
        var numbers = column.Numbers;
        if (column.IsText && (unit.IsNone || column.Texts.Where((text, row) => text.Length > 0 && double.IsNaN(numbers[row])).Any()))
        {
            return new(Sort.Text, numbers) { Texts = column.Texts, Origin = column };
        }

        numbers = scale == 1 ? numbers : Array.ConvertAll(numbers, x => Arithmetic.Times(x, scale));
        numbers = column.Field.IsCircular ? Array.ConvertAll(numbers, Arithmetic.Wrap) : numbers;
        var sort = unit.IsNone && Array.TrueForAll(numbers, double.IsNaN) ? Sort.Unknown : Sort.Number;
        return new(sort, numbers) { Unit = unit, IsCircular = column.Field.IsCircular, Origin = column };
    }

    /// <summary>Numbers worked out row by row from these operands. What is not finite, as after a division by zero, is missing.</summary>
    public static Operand From(Sort sort, Func<int, double> cell, params Operand[] parts)
    {
        var varying = Array.Find(parts, part => !part.IsConstant);
        var numbers = new double[varying?.Numbers.Length ?? 1];
        for (var row = 0; row < numbers.Length; row++)
        {
            numbers[row] = cell(row) is var x && double.IsFinite(x) ? x : double.NaN;
        }

        return new(sort, numbers) { IsConstant = varying is null };
    }

    /// <summary>The same sort and unit, with each number changed.</summary>
    public Operand Map(Func<double, double> change) => From(Sort, row => change(this[row]), this) with { Unit = Unit, Size = Size };

    /// <summary>The cell as a key spells it; empty where missing.</summary>
    public string Text(int row) => Sort == Sort.Text && Texts is { } texts ? texts[IsConstant ? 0 : row] : Number.Short(this[row], 15);

    public bool IsMissing(int row) => Sort == Sort.Text ? Text(row).Length == 0 : double.IsNaN(this[row]);

    /// <summary>These rows; −1 gives a missing cell.</summary>
    public Operand Take(int[] rows) => IsConstant ? this : this with
    {
        Numbers = Array.ConvertAll(rows, row => row < 0 ? double.NaN : Numbers[row]),
        Texts = Texts is { } texts ? Array.ConvertAll(rows, row => row < 0 ? "" : texts[row]) : null,
        Size = null,
    };

    public Column ToColumn(Field field, int count)
    {
        var rows = Enumerable.Range(0, count);
        field = field with { Unit = Unit.ToString(), IsCircular = IsCircular && !field.IsKey };
        return Sort == Sort.Text || field.IsKey ? field.Of([.. rows.Select(Text)]) : field.Of([.. rows.Select(row => this[row])]);
    }
}
