namespace FixPipe.Core;

/// <summary>Numbers or texts under a <see cref="Field"/>. Keys are always texts.</summary>
public sealed class Column
{
    private double[]? numbers;
    private string[]? texts;

    internal Column(Field field, double[]? numbers, string[]? texts) =>
        (Field, this.numbers, this.texts, IsText) = (field, numbers, texts, texts is not null);

    public Field Field { get; }

    public string Name => Field.Name;

    public bool IsText { get; }

    public int Count => IsText ? Texts.Length : Numbers.Length;

    /// <summary>The cells as numbers; NaN where a cell is missing or is no number.</summary>
    public double[] Numbers => numbers ??= Array.ConvertAll(Texts, text => Number.TryParse(text, out var n) ? n : double.NaN);

    /// <summary>The cells as texts that read back exactly; empty where missing.</summary>
    public string[] Texts => texts ??= Array.ConvertAll(Numbers, Number.Exact);

    /// <summary>For a measure that depends on the sampling rate, the rate behind each cell, NaN where unknown; otherwise null.</summary>
    internal double[]? SampledAt => Rates is [var common] && Count != 1 ? [.. Enumerable.Repeat(common, Count)] : Rates;

    /// <summary>As <see cref="SampledAt"/>, but a rate that all cells share stands once.</summary>
    internal double[]? Rates { get; private init; }

    /// <summary>The same cells under another field.</summary>
    public Column As(Field field) => IsText || field.IsKey ? field.Of(Texts) : field.Of(Numbers).At(Rates);

    /// <summary>The same numbers, as measured at these sampling rates, or all at the one given.</summary>
    internal Column At(double[]? rates) => rates is null || IsText ? this : new(Field, Numbers, null) { Rates = rates };

    internal Column At(double rate) => At([rate]);

    internal Column Take(IReadOnlyList<int> rows) =>
        IsText ? Field.Of(Pick(Texts, rows)) : Field.Of(Pick(Numbers, rows)).At(Rates is null or [_] ? Rates : Pick(Rates, rows));

    private static T[] Pick<T>(T[] cells, IReadOnlyList<int> rows)
    {
        var picked = new T[rows.Count];
        for (var i = 0; i < picked.Length; i++)
        {
            picked[i] = cells[rows[i]];
        }

        return picked;
    }
}
