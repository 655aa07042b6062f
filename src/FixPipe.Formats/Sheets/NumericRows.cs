using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FixPipe.Formats;

/// <summary>
/// The fast path for the bulk of most recordings: rows of nothing but plain decimals of up to 15 characters, parsed straight
/// from the read buffer, each from 16 bytes at once. It stops before the first row that is anything else. The results are
/// those of <see cref="NumberParser"/>, and exact for the same reason.
/// </summary>
internal sealed class NumericRows(int columns, char separator)
{
    public const int MostColumns = 64;

    private const int Batch = 256;
    private const int Width = 16;

    // For each place of the decimal mark and of the end.
    private static readonly Spelling[] Spellings = [.. Enumerable.Range(0, Width * Width).Select(i => SpellingOf(i / Width, i % Width))];

    private readonly double[] values = new double[columns * Batch];
    private readonly int[] widthsAbove = new int[columns];

    /// <summary>One column of the rows last read.</summary>
    public ReadOnlySpan<double> Column(int column, int rows) => values.AsSpan(column * Batch, rows);

    /// <summary>Returns how many whole rows were read, and the bytes that they took.</summary>
    public (int Rows, int Bytes) Read(ReadOnlySpan<byte> text, int mark, int most)
    {
        var (cells, widths, between) = (values, widthsAbove, (byte)separator);
        ref var spellings = ref MemoryMarshal.GetArrayDataReference(Spellings);
        ref var bytes = ref MemoryMarshal.GetReference(text);

        // No bounds are checked below: a cell starts before the limit, and its sign, 16 bytes and a line end lie within the text.
        nint limit = text.Length - Width - 3, at = 0, done = 0;
        int rows = 0, cell = 0;
        most = Math.Min(most, Batch);
        while (at < limit && rows < most)
        {
            var first = Unsafe.Add(ref bytes, at);
            if (first == ' ')
            {
                at++;
                continue;
            }

            var sign = 1.0;
            if (first == '-')
            {
                (sign, at) = (-1, at + 1);
            }

            var digits = Vector128.LoadUnsafe(ref bytes, (nuint)at) - Vector128.Create((byte)'0');
            var others = Vector128.GreaterThan(digits, Vector128.Create((byte)9)).ExtractMostSignificantBits() | (3u << Width);
            nint point = BitOperations.TrailingZeroCount(others), end = point;
            if (Unsafe.Add(ref bytes, at + point) == mark)
            {
                end = BitOperations.TrailingZeroCount(others & (others - 1));
            }

            if (point == 0 || end >= Width)
            {
                break;
            }

            ref var spelling = ref Unsafe.Add(ref spellings, (point * Width) + end);
            cells[cell] = sign * Whole(Vector128.ShuffleNative(digits, spelling.Places)) / spelling.Divisor;

            // A cell is mostly as wide as the one above. Moving on by that guess lets the processor start the next cell
            // before this one's width is known.
            nint width = widths[(uint)cell / Batch];
            if (width != end)
            {
                widths[(uint)cell / Batch] = (int)(width = end);
            }

            at += width;
            var next = Unsafe.Add(ref bytes, at++);
            cell += Batch;
            if (cell < cells.Length ? next != between : next != '\n' && (next != '\r' || Unsafe.Add(ref bytes, at++) != '\n'))
            {
                break;
            }

            if (cell >= cells.Length)
            {
                (cell, done) = (++rows, at);
            }
        }

        return (rows, (int)done);
    }

    // Neighbours are joined into numbers of two, four, eight and sixteen digits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Whole(Vector128<byte> digits)
    {
        const ulong Eights = (10_000UL << 32) + 1;
        var twos = (digits.AsUInt16() * (ushort)((10 << 8) + 1)) >>> 8;
        var fours = ((twos.AsUInt32() * ((100u << 16) + 1)) >>> 16).AsUInt64();
        return (long)((((fours[0] * Eights) >> 32) * 100_000_000) + ((fours[1] * Eights) >> 32));
    }

    private static Spelling SpellingOf(int point, int end)
    {
        // An index with its top bit set gives zero on every processor.
        Span<byte> places = stackalloc byte[Width];
        places.Fill(0xFF);
        var divisor = 1.0;
        for (int from = end - 1, to = Width - 1; from >= 0; from--)
        {
            divisor *= from > point ? 10 : 1;
            if (from != point)
            {
                places[to--] = (byte)from;
            }
        }

        return new(Vector128.Create<byte>(places), divisor);
    }

    /// <summary>Which bytes close up to the right as the digits of a whole number, and the power of ten to divide it by.</summary>
    private readonly record struct Spelling(Vector128<byte> Places, double Divisor);
}
