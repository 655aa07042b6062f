namespace FixPipe.Formats;

/// <summary>As much of Thrift's compact protocol as the header of a Parquet page needs.</summary>
internal sealed class ThriftReader(ReadOnlyMemory<byte> bytes)
{
    private int at;

    public ReadOnlyMemory<byte> Take(int count) => bytes[at..(at += count)];

    public ulong Varint()
    {
        ulong value = 0;
        for (int shift = 0, next = 0x80; next >= 0x80; shift += 7)
        {
            next = bytes.Span[at++];
            value |= (ulong)(next & 0x7F) << shift;
        }

        return value;
    }

    /// <summary>The integers and booleans of a struct under their field numbers, such as <c>5.1</c> for one within another.</summary>
    public Dictionary<string, long> Struct()
    {
        Dictionary<string, long> fields = [];
        AddFields("", fields);
        return fields;
    }

    private long Signed() => Varint() is var zigzag && zigzag % 2 == 0 ? (long)(zigzag / 2) : ~(long)(zigzag / 2);

    private void AddFields(string prefix, Dictionary<string, long> fields)
    {
        for (long id = 0; bytes.Span[at++] is var tag and not 0;)
        {
            id = tag >> 4 == 0 ? Signed() : id + (tag >> 4);
            switch (tag & 0x0F)
            {
                case (1 or 2) and var truth:
                    fields[$"{prefix}{id}"] = 2 - truth;
                    break;
                case 4 or 5 or 6:
                    fields[$"{prefix}{id}"] = Signed();
                    break;
                case 8:
                    Take(checked((int)Varint()));
                    break;
                case 12 when prefix.Length < 20:
                    AddFields($"{prefix}{id}.", fields);
                    break;
                default:
                    throw new InvalidDataException("a page has an unknown header");
            }
        }
    }
}
