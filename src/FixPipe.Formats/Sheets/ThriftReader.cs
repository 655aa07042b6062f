namespace FixPipe.Formats;

/// <summary>As much of Thrift's compact protocol as Parquet's footer and page headers need.</summary>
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
            if ((tag & 0x0F) is (1 or 2) and var truth)
            {
                fields[$"{prefix}{id}"] = 2 - truth;
            }
            else
            {
                AddValue(tag & 0x0F, $"{prefix}{id}", fields);
            }
        }
    }

    // Of a list only the last element is kept.
    private void AddValue(int type, string name, Dictionary<string, long> fields)
    {
        switch (name.Length < 40 ? type : 0)
        {
            case 1 or 2 or 3 or 7:
                Take(type == 7 ? 8 : 1);
                break;
            case 4 or 5 or 6:
                fields[name] = Signed();
                break;
            case 8:
                Take(checked((int)Varint()));
                break;
            case 9 or 10:
                var list = bytes.Span[at++];
                for (var left = list >> 4 == 15 ? Varint() : (ulong)(list >> 4); left > 0; left--)
                {
                    AddValue(list & 0x0F, name + "*", fields);
                }

                break;
            case 12:
                AddFields(name + ".", fields);
                break;
            default:
                throw new InvalidDataException("its description is broken");
        }
    }
}
