namespace FixPipe.Engine;

/// <summary>Writes a memo's items or facts. A key, field or text that comes again is written as its number.</summary>
internal sealed class MemoWriter(BinaryWriter writer)
{
    private const int PerBlock = 256;

    private readonly Dictionary<object, int> numbers = [];

    /// <summary>In small blocks, since each large array would bring on a full collection while all results are in memory.</summary>
    public static void Blocks(BinaryWriter writer, int count, Action<MemoWriter, int> write) =>
        writer.WriteList<int[]>([.. Enumerable.Range(0, count).Chunk(PerBlock)], (outer, indices) => outer.WriteBlock(Binary.Encode(inner =>
        {
            var block = new MemoWriter(inner);
            inner.WriteList<int>(indices, (_, index) => write(block, index));
        })));

    public void Write(Fact fact)
    {
        Write(fact.Keys);
        Write(fact.Name);
        writer.Write(fact.Value);
    }

    public void Write(Item item, Dictionary<string, int> packs, Provenance provenance)
    {
        Write(item.Keys);
        writer.Write(item.Handle is StoredValue);
        if (item.Handle is StoredValue stored)
        {
            stored.Deposit.Write(writer);
            if (stored.Deposit.Keeping != Keeping.Inline)
            {
                writer.Write(stored.Pack is null ? -1 : packs[stored.Pack.Name]);
                writer.Write(provenance.Index);
                writer.Write(provenance.Slot);
                writer.Write(provenance.Task);
            }
        }
        else
        {
            writer.WriteList(item.Load<Table>().Span, (_, column) => Write(column));
        }
    }

    // A table's key columns have been renamed, and know the step that made them.
    private void Write(Column column)
    {
        if (IsNew(column.Field))
        {
            writer.Write(column.Field);
            writer.Write(column.Field.Origin);
        }

        ValueCodec.WriteCells(writer, column);
    }

    private void Write(Keys keys) => writer.WriteList(keys.Span, (_, key) =>
    {
        if (IsNew(key))
        {
            writer.Write(key);
            writer.Write(key.Origin);
        }
    });

    private void Write(string text)
    {
        if (IsNew(text))
        {
            writer.Write(text);
        }
    }

    private bool IsNew(object thing)
    {
        var isNew = !numbers.TryGetValue(thing, out var number);
        writer.Write7BitEncodedInt(isNew ? numbers[thing] = numbers.Count : number);
        return isNew;
    }
}

/// <summary>Reads what a <see cref="MemoWriter"/> wrote.</summary>
internal sealed class MemoReader(RecordReader reader)
{
    private readonly List<object> known = [];

    /// <summary>Passes over the blocks, which are decoded when they are first asked for.</summary>
    public static Lazy<IReadOnlyList<T>> Blocks<T>(RecordReader reader, Func<MemoReader, T> read)
    {
        T[] Decode(ArraySegment<byte> bytes)
        {
            using var inner = new RecordReader(bytes);
            var block = new MemoReader(inner);
            return inner.ReadList(_ => read(block));
        }

        var blocks = reader.ReadList(static reader => reader.ReadBlock());
        return new(() => [.. blocks.SelectMany(Decode)]);
    }

    public Fact Fact() => new(Keys(), Text(), reader.ReadString());

    public Item Item(Pack[] packs, IRestorer restorer) =>
        new(Keys(), reader.ReadBoolean() ? Stored(packs, restorer) : new HeldValue(new Table(reader.ReadList(_ => Column()))));

    private StoredValue Stored(Pack[] packs, IRestorer restorer)
    {
        var deposit = Deposit.Read(reader);
        if (deposit.Keeping == Keeping.Inline)
        {
            return new(deposit);
        }

        var pack = reader.ReadInt32();
        var from = new Provenance(reader.ReadInt32(), reader.ReadInt32()) { Task = reader.ReadInt32() };
        return new(deposit, pack < 0 ? null : packs[pack], restorer, from);
    }

    private Column Column() =>
        ValueCodec.ReadCells(reader, Shared(static reader => reader.ReadField() with { Origin = reader.ReadString() }), int.MaxValue);

    private Keys Keys() => Core.Keys.Around(reader.ReadList(_ => Shared(static reader => reader.ReadKey() with { Origin = reader.ReadString() })));

    private string Text() => Shared(static reader => reader.ReadString());

    private T Shared<T>(Func<BinaryReader, T> read)
        where T : class
    {
        var number = reader.Read7BitEncodedInt();
        if (number == known.Count)
        {
            known.Add(read(reader));
        }

        return (T)known[number];
    }
}
