namespace FixPipe.Engine;

/// <summary>
/// A column's <see cref="Field"/> as bytes. Ten thousand trials have the same few, which take more bytes than their numbers.
/// So those met lately are spelt and parsed once, and the tables that are read share them.
/// </summary>
internal static class FieldCodec
{
    // Shared without a lock: a lost race only costs the work that was to be spared.
    private static readonly Spelt?[] Written = new Spelt?[256], Read = new Spelt?[256];

    /// <summary>Without its origin, which is a step's name, so that renaming a step changes no hash.</summary>
    public static void Write(this BinaryWriter writer, Field field)
    {
        ref var lately = ref Written[(byte)field.Name.GetHashCode(StringComparison.Ordinal)];
        var spelt = lately is { } known && known.Field == field ? known : lately = new(field, Spell(field));
        writer.Write(spelt.Bytes);
    }

    public static Field ReadField(this BinaryReader reader)
    {
        if (reader is not RecordReader record)
        {
            return Parse(reader);
        }

        // The name comes first, after its length.
        var ahead = record.Ahead;
        ref var lately = ref Read[(byte)RecordReader.QuickHash(ahead[..Math.Min(ahead[0] + 1, ahead.Length)])];
        if (lately is { } known && ahead.StartsWith(known.Bytes))
        {
            record.Skip(known.Bytes.Length);
            return known.Field;
        }

        var field = Parse(reader);
        var length = ahead.Length - record.Ahead.Length;
        lately = new(field, ahead[..length].ToArray());
        return field;
    }

    private static byte[] Spell(Field field) => Binary.Encode(writer =>
    {
        writer.Write(field.Name);
        writer.Write(field.Label);
        writer.Write(field.Unit);
        writer.Write((sbyte)(field.Role is { } role ? (int)role : -1));
        writer.Write((byte)(field.IsAxial ? 2 : field.IsCircular ? 1 : 0));
        writer.Write(field.Caveat);
    });

    private static Field Parse(BinaryReader reader)
    {
        var (name, label, unit, role) = (reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadSByte());
        var (turns, caveat) = (reader.ReadByte(), reader.ReadString());
        return new Field(name, label, unit) { Role = role >= 0 ? (KeyRole)role : null, IsCircular = turns > 0, IsAxial = turns == 2, Caveat = caveat };
    }

    private sealed record Spelt(Field Field, byte[] Bytes);
}
