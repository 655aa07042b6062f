using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;

namespace FixPipe.Formats;

/// <summary>UTF-8 with LF, numbers that read back exactly, and missing cells empty.</summary>
internal static class CsvWriter
{
    /// <summary>Tables of so many rows keep the threads busy.</summary>
    public const int RowsAtOnce = Batches * RowsPerBatch;

    private const int Batches = 8;
    private const int RowsPerBatch = 2048;

    public static void Write(IEnumerable<Table> parts, Stream stream, bool guardFormulas)
    {
        // Finding the shortest digits is most of the work, so batches of rows are formatted side by side.
        var batches = new Batch?[Batches];
        var first = true;
        foreach (var table in parts)
        {
            if (first)
            {
                stream.Write(Encoding.UTF8.GetBytes(string.Join(',', table.Columns.Select(c => Cell(c.Name, guardFormulas))) + "\n"));
                first = false;
            }

            for (var row = 0; row < table.RowCount; row += batches.Length * RowsPerBatch)
            {
                var start = row;
                var count = Math.Min(batches.Length, (table.RowCount - start + RowsPerBatch - 1) / RowsPerBatch);
                void Format(int i) => (batches[i] ??= new Batch(guardFormulas)).Format(table, start + (i * RowsPerBatch));
                if (count == 1)
                {
                    Format(0);
                }
                else
                {
                    Parallel.For(0, count, Format);
                }

                foreach (var batch in batches.Take(count).OfType<Batch>())
                {
                    stream.Write(batch.Bytes);
                }
            }
        }
    }

    private static string Cell(string text, bool guardFormulas)
    {
        text = guardFormulas ? FormulaGuard.Add(text) : text;

        // Where the semicolon or tab is the list separator, an unquoted one would start a new cell.
        return text.AsSpan().ContainsAny(',', ';', '\t') || text.AsSpan().ContainsAny('"', '\n', '\r')
            ? $"\"{text.Replace("\"", "\"\"")}\""
            : text;
    }

    private sealed class Batch(bool guardFormulas)
    {
        private readonly ArrayBufferWriter<byte> buffer = new(1 << 16);

        public ReadOnlySpan<byte> Bytes => buffer.WrittenSpan;

        public void Format(Table table, int first)
        {
            buffer.ResetWrittenCount();
            double[]?[] numbers = [.. table.Columns.Select(c => c.IsText ? null : c.Numbers)];
            string[][] texts = [.. table.Columns.Select(c => c.IsText ? c.Texts : [])];
            var above = new (string? Text, byte[] Bytes)[numbers.Length];
            for (int row = first, end = Math.Min(table.RowCount, first + RowsPerBatch); row < end; row++)
            {
                for (var c = 0; c < numbers.Length; c++)
                {
                    var room = numbers[c] is { } column ? Put(column[row], out var length) : Put(texts[c][row], ref above[c], out length);
                    if (numbers.Length == 1 && length == 0)
                    {
                        // Readers skip a blank line, which would lose the row.
                        room[length++] = (byte)'"';
                        room[length++] = (byte)'"';
                    }

                    room[length] = (byte)(c + 1 < numbers.Length ? ',' : '\n');
                    buffer.Advance(length + 1);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Span<byte> Put(string text, ref (string? Text, byte[] Bytes) above, out int length)
        {
            if (text != above.Text)
            {
                above = (text, Encoding.UTF8.GetBytes(Cell(text, guardFormulas)));
            }

            length = above.Bytes.Length;
            var room = buffer.GetSpan(length + 3);
            above.Bytes.CopyTo(room);
            return room;
        }

        private Span<byte> Put(double value, out int length)
        {
            var room = buffer.GetSpan(ShortestDigits.Longest);
            length = double.IsFinite(value) ? ShortestDigits.Write(value, room) : Encoding.UTF8.GetBytes(Number.Exact(value), room);
            return room;
        }
    }
}
