using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace FixPipe.Reports;

/// <summary>
/// PDFsharp 6.2 leaves the Adler-32 checksum off its compressed streams (RFC 1950), which strict readers refuse.
/// This appends it to each, and writes the table of offsets anew.
/// </summary>
internal static partial class PdfChecksums
{
    public static byte[] Added(byte[] pdf)
    {
        // In Latin-1 each byte is one character.
        var text = Encoding.Latin1.GetString(pdf);
        var end = text.LastIndexOf("startxref", StringComparison.Ordinal);
        var table = int.Parse(text.AsSpan(end + "startxref".Length).Trim().TrimEnd("%EOF"), CultureInfo.InvariantCulture);
        var starts = Offset().Matches(text, table).Select(match => Whole(match.Value)).Order().ToList();
        var moved = new Dictionary<int, int>();
        var mended = new StringBuilder(text, 0, starts[0], text.Length);
        foreach (var (start, next) in starts.Zip(starts.Skip(1).Append(table)))
        {
            moved[start] = mended.Length;
            mended.Append(WithChecksum(text[start..next]));
        }

        var trailer = Offset().Replace(text[table..end], match => moved[Whole(match.Value)].ToString("D10", CultureInfo.InvariantCulture));
        return Encoding.Latin1.GetBytes(FormattableString.Invariant($"{mended}{trailer}startxref\n{mended.Length}\n%%EOF\n"));
    }

    private static int Whole(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    private static string WithChecksum(string pdfObject)
    {
        if (Compressed().Match(pdfObject) is not { Success: true } head)
        {
            return pdfObject;
        }

        var length = head.Groups["length"];
        var end = head.Length + Whole(length.Value);
        var checksum = Adler32(Encoding.Latin1.GetBytes(pdfObject[(head.Length + 2)..end]));
        var (before, between, after) = (pdfObject[..length.Index], pdfObject[(length.Index + length.Length)..end], pdfObject[end..]);
        return between.EndsWith(checksum, StringComparison.Ordinal) ? pdfObject : $"{before}{Whole(length.Value) + checksum.Length}{between}{checksum}{after}";
    }

    private static string Adler32(byte[] deflated)
    {
        const uint Modulus = 65521;
        using var stream = new DeflateStream(new MemoryStream(deflated), CompressionMode.Decompress);
        uint low = 1, high = 0;

        // So many bytes can be summed before the sums overflow.
        Span<byte> buffer = stackalloc byte[5552];
        while (stream.Read(buffer) is > 0 and var count)
        {
            foreach (var value in buffer[..count])
            {
                high += low += value;
            }

            (low, high) = (low % Modulus, high % Modulus);
        }

        BinaryPrimitives.WriteUInt32BigEndian(buffer, (high << 16) | low);
        return Encoding.Latin1.GetString(buffer[..4]);
    }

    [GeneratedRegex(@"\d{10}(?= 00000 n)")]
    private static partial Regex Offset();

    [GeneratedRegex(@"\A\d+ 0 obj\s+<<(?=[^\n]*/FlateDecode)[^\n]*?/Length (?<length>\d+)[^\n]*>>\s+stream\r?\n")]
    private static partial Regex Compressed();
}
