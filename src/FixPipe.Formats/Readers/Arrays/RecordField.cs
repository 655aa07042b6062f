namespace FixPipe.Formats;

/// <summary>A field of packed records, as NumPy's structured arrays and HDF5's compound datasets have them.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Offset">Where it starts within a record, in bytes.</param>
/// <param name="Kind">As NumPy writes it; <c>f</c>, <c>i</c> and <c>u</c> are numbers.</param>
/// <param name="Size">Its bytes.</param>
/// <param name="BigEndian">Whether the most significant byte comes first.</param>
internal sealed record RecordField(string Name, int Offset, char Kind, int Size, bool BigEndian = false)
{
    public bool IsNumber => Kind is 'f' or 'i' or 'u';

    /// <summary>A vector for each field that holds numbers.</summary>
    public static MatStruct Struct(List<RecordField> fields, int count, int width, Func<ReadOnlyMemory<byte>> read)
    {
        var numeric = fields.FindAll(field => field.IsNumber);
        var records = new Lazy<ReadOnlyMemory<byte>>(read);
        return new(numeric.ConvertAll(field => field.Name), index => new MatArray(count, 1, () => numeric[index].Read(records.Value.Span, width)));
    }

    public double[] Read(ReadOnlySpan<byte> records, int width)
    {
        if (width == Size)
        {
            return BinaryNumbers.Read(records, Kind, Size, BigEndian);
        }

        var own = new byte[records.Length / width * Size];
        for (var row = 0; row < records.Length / width; row++)
        {
            records.Slice((row * width) + Offset, Size).CopyTo(own.AsSpan(row * Size));
        }

        return BinaryNumbers.Read(own, Kind, Size, BigEndian);
    }
}
