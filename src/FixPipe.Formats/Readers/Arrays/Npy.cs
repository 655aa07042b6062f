using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;

namespace FixPipe.Formats;

/// <summary>NumPy's format: a magic string, a version, the length of a Python dictionary, that dictionary, and the numbers.</summary>
internal static partial class Npy
{
    public static bool Starts(ReadOnlySpan<byte> bytes) => bytes is [0x93, ..] && bytes[1..].StartsWith("NUMPY"u8);

    /// <summary>The array; one with named fields is a struct of vectors.</summary>
    public static MatValue Read(byte[] bytes)
    {
        var start = bytes.Length < 12 || !Starts(bytes) ? long.MaxValue
            : bytes[6] == 1 ? 10L + BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(8))
            : 12L + BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(8));
        var header = start <= Math.Min(bytes.Length, 1 << 17) ? System.Text.Encoding.UTF8.GetString(bytes, 10, (int)start - 10) : "";
        if (Description().Match(header) is not { Success: true } description || Shape().Match(header) is not { Success: true } sides)
        {
            throw new StepException("The NumPy array is cut short or damaged. Copy or save it again.");
        }

        var fields = Fields(description.Groups[1].Value);
        if (fields is null)
        {
            return new MatOther("NumPy array of Python objects, dates or nested fields");
        }

        double[] shape = [.. sides.Groups[1].Captures.Select(side => double.Parse(side.Value, CultureInfo.InvariantCulture))];
        var (count, width) = (shape.Aggregate(1.0, (product, side) => product * side), fields.Sum(field => field.Size));
        var data = bytes.AsMemory((int)start);
        if (width == 0 || count * width != data.Length)
        {
            throw new StepException($"The NumPy array should hold {Number.Exact(count)} numbers but has room for {data.Length / Math.Max(1, width)}, "
                + "so it is cut short or damaged. Copy it again.");
        }

        return fields is [{ Name: "" } only]
            ? only.IsNumber ? ArrayFormat.Shaped(shape, header.Contains("'fortran_order': True", StringComparison.Ordinal), () => only.Read(data.Span, width))
                : new MatOther("NumPy array of text or complex numbers")
            : RecordField.Struct(fields, (int)count, width, () => data);
    }

    private static List<RecordField>? Fields(string description)
    {
        List<RecordField> fields = [];
        var offset = 0;
        foreach (var parts in Field().Matches(description).Select(match => match.Groups))
        {
            var kind = parts["kind"].Value[0];
            var size = int.Parse(parts["size"].Value, CultureInfo.InvariantCulture) * (kind == 'U' ? 4 : 1);
            fields.Add(new(parts["name"].Value, offset, kind == 'b' ? 'u' : kind, size, parts["order"].Value == ">"));
            offset += size;
        }

        return Field().Replace(description, "").Trim('[', ']', ',', ' ').Length == 0 ? fields : null;
    }

    [GeneratedRegex(@"'descr':\s*('[^']*'|\[.*\])")]
    private static partial Regex Description();

    [GeneratedRegex(@"(\('(?<name>[^']*)',\s*)?'(?<order>[<>|=])(?<kind>[fiubcSUV])(?<size>[0-9]{1,4})'\)?", RegexOptions.ExplicitCapture)]
    private static partial Regex Field();

    [GeneratedRegex(@"'shape':\s*\((?:([0-9]{1,12})L?(?:,\s*|(?=\))))*\)")]
    private static partial Regex Shape();
}
