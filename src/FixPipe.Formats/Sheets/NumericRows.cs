using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FixPipe.Formats;

/// <summary>
/// The fast path for the bulk of most recordings: rows of nothing but plain decimals of up to 15 characters, parsed straight
/// from the read buffer. It stops before the first row that is anything else. A cell is mostly laid out like the one above it,
/// which one comparison of 16 bytes confirms. The results are those of <see cref="NumberParser"/>, and exact for the same reason.
/// </summary>
internal sealed class NumericRows(int columns, char separator)
{
    public const int MostColumns = 64;

    // Whole vectors of any width, but no power of two, at which the columns would evict each other from the cache.
    private const int Batch = 120;
    private const int Width = 16;

    private readonly Layout[] layouts = new Layout[columns];
    private readonly Vector128<byte>[] digits = new Vector128<byte>[columns * Batch];
    private readonly double[] divisors = new double[columns * Batch];
    private readonly double[] values = new double[Batch];
    private int? knownMark;

    /// <summary>Returns how many whole rows were read, and the bytes that they took.</summary>
    public (int Rows, int Bytes) Read(ReadOnlySpan<byte> text, int mark, int most)
    {
        if (mark != knownMark)
        {
            // Each column starts from the layout of a lone digit.
            layouts.AsSpan().Fill(Layout.OfDigitBefore(separator));
            layouts[^1] = Layout.OfDigitBefore('\n');
            knownMark = mark;
        }

        int rows = 0, done = 0;
        for (most = Math.Min(most, Batch); rows < most && ReadRow(text, done, rows) is >= 0 and var end; rows++)
        {
            done = end;
        }

        return (rows, done);
    }

    /// <summary>One column of the rows last read; valid until the next call.</summary>
    public ReadOnlySpan<double> Column(int column, int rows)
    {
        var cells = MemoryMarshal.Cast<Vector128<byte>, Vector<ushort>>(digits.AsSpan(column * Batch, Batch));
        var by = MemoryMarshal.Cast<double, Vector<double>>(divisors.AsSpan(column * Batch, Batch));
        var numbers = MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());
        for (var i = 0; i * Vector<double>.Count < rows; i++)
        {
            // Neighbours are joined into numbers of two, four, eight and sixteen digits.
            var fours = Vector.AsVectorUInt32(Vector.Narrow(Fours(cells[2 * i]), Fours(cells[(2 * i) + 1])));
            var eights = Vector.AsVectorUInt64(((fours & new Vector<uint>(0xFFFF)) * 10_000) + (fours >>> 16));
            numbers[i] = ((AsNumber(eights & new Vector<ulong>(uint.MaxValue)) * 1e8) + AsNumber(eights >>> 32)) / by[i];
        }

        return values.AsSpan(0, rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> Fours(Vector<ushort> digits) =>
        (Vector.AsVectorUInt32((digits * (ushort)((10 << 8) + 1)) >>> 8) * ((100u << 16) + 1)) >>> 16;

    // The last bits of 2^52 count in ones. AVX2 has no instruction for this conversion.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> AsNumber(Vector<ulong> small) =>
        (Vector.AsVectorDouble(small) | new Vector<double>(1L << 52)) - new Vector<double>(1L << 52);

    /// <summary>Where the next row starts; −1 if this one is not plain, or too near the end of the text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadRow(ReadOnlySpan<byte> text, int at, int cell)
    {
        foreach (ref var layout in layouts.AsSpan())
        {
            // This is the only check of bounds on the text: it leaves 16 bytes and a line feed.
            if (at >= text.Length - Width)
            {
                return -1;
            }

            var found = Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(text), (uint)at) - layout.Least;
            if (Vector128.Min(found, layout.Range) != found)
            {
                if ((at = Learn(text, at, cell / Batch)) < 0)
                {
                    return -1;
                }

                found = Vector128.Create(text[at..]) - layout.Least;
            }

            digits[cell] = Vector128.ShuffleNative(found, layout.Places);
            divisors[cell] = layout.Divisor;
            (at, cell) = (at + layout.Length, cell + Batch);
        }

        return text[at - 1] == '\n' ? at : text[at] == '\n' ? at + 1 : -1;
    }

    /// <summary>Takes the column's layout from this cell. Returns where the cell starts after any spaces, or −1 if it is not plain.</summary>
    private int Learn(ReadOnlySpan<byte> text, int at, int column)
    {
        while (at < text.Length && text[at] == ' ')
        {
            at++;
        }

        if (at >= text.Length - Width)
        {
            return -1;
        }

        var cell = text.Slice(at, Width + 1);
        var bytes = Vector128.Create(cell);
        var isDigit = Vector128.LessThanOrEqual(bytes - Vector128.Create((byte)'0'), Vector128.Create((byte)9));
        var first = cell[0] == '-' ? 1 : 0;
        var others = ~isDigit.ExtractMostSignificantBits() & ~(uint)first;
        var point = BitOperations.TrailingZeroCount(others);
        var end = cell[point] == knownMark ? BitOperations.TrailingZeroCount(others & (others - 1)) : point;
        if (point == first || end >= Width || (column < columns - 1 ? cell[end] != separator : cell[end] is not ((byte)'\n' or (byte)'\r')))
        {
            return -1;
        }

        layouts[column] = new(bytes, isDigit, first, point, end);
        return at;
    }

    /// <summary>Where a cell has its digits, and which other bytes stand among them, up to its separator.</summary>
    private readonly struct Layout
    {
        /// <summary>Each byte of a cell that fits lies at most <see cref="Range"/> above <see cref="Least"/>.</summary>
        public readonly Vector128<byte> Least, Range;

        /// <summary>Closes the digits up to the right, as those of a whole number.</summary>
        public readonly Vector128<byte> Places;

        /// <summary>The power of ten, with the cell's sign.</summary>
        public readonly double Divisor;

        public readonly int Length;

        public Layout(Vector128<byte> bytes, Vector128<byte> isDigit, int first, int point, int end)
        {
            var decimals = Math.Max(end - point - 1, 0);
            Least = Vector128.ConditionalSelect(isDigit, Vector128.Create((byte)'0'), bytes);
            Range = (isDigit & Vector128.Create((byte)9)) | Vector128.GreaterThan(Vector128<byte>.Indices, Vector128.Create((byte)end));

            // Places before the mark move up by one. Those before the first digit take the separator, which less itself is 0.
            var places = Vector128<sbyte>.Indices + Vector128.Create((sbyte)(end - Width));
            places += end > point ? Vector128.LessThanOrEqual(places, Vector128.Create((sbyte)point)) : default;
            Places = Vector128.ConditionalSelect(Vector128.LessThan(places, Vector128.Create((sbyte)first)), Vector128.Create((sbyte)end), places).AsByte();
            (Divisor, Length) = ((1 - (2 * first)) * NumberParser.PowersOfTen[decimals], end + 1);
        }

        public static Layout OfDigitBefore(char end) => new(Vector128.Create((byte)end), Vector128.CreateScalar(byte.MaxValue), 0, 1, 1);
    }
}
