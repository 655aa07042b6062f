using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace FixPipe.Engine;

/// <summary>Values as bytes. Gaze has a part for each eye, so that a step on one eye reads only that.</summary>
internal static class ValueCodec
{
    private const int Chunk = 1 << 20;

    public static Part[] Write(Value value, Stream stream)
    {
        Part Write(Eye eye, Action<BinaryWriter> content)
        {
            var offset = stream.Position;
            using var hashing = new HashingStream(stream);
            using var writer = new BinaryWriter(hashing, Encoding.UTF8, leaveOpen: true);
            content(writer);
            return new Part(eye, offset, hashing.Position, hashing.Hash);
        }

        return value is Gaze gaze
            ? [.. gaze.Traces.Select(trace => Write(trace.Eye, writer => WriteTrace(writer, gaze, trace)))]
            : [Write(Eye.Mono, writer => ValueCodec.Write(writer, value))];
    }

    /// <summary>Writes events or a table.</summary>
    public static void Write(BinaryWriter writer, Value value)
    {
        WriteTable(writer, (value as Events)?.Table ?? (Table)value);
        if (value is Events events)
        {
            WriteCoverage(writer, events.Coverage);
        }
    }

    public static byte[] Encode(Value value) => Binary.Encode(writer => Write(writer, value));

    public static Value Decode(Kind kind, ArraySegment<byte> bytes) => Read(kind, new RecordReader(bytes), bytes.Count);

    /// <summary>About how many bytes a value takes.</summary>
    public static long SizeOf(Value value)
    {
        static long Channels(Trace? trace) => trace is null ? 0 : 1 + (trace.Y is null ? 0 : 1) + (trace.Pupil is null ? 0 : 1) + Channels(trace.Filled);
        return value switch
        {
            Gaze gaze => gaze.Traces.Sum(Channels) * gaze.Length * sizeof(double),
            Events events => SizeOf(events.Table) + ((events.Spans.Count + events.Observed.Count) * 2L * sizeof(double)),
            _ => (long)((Table)value).RowCount * ((Table)value).Columns.Count * sizeof(double),
        };
    }

    /// <summary>Reads one part. Counts are held against its length, so that damage cannot ask for a huge array.</summary>
    public static Value Read(Kind kind, BinaryReader reader, long length)
    {
        if (kind == Kind.Gaze)
        {
            var (start, rate, eye) = (reader.ReadDouble(), reader.ReadDouble(), (Eye)reader.ReadByte());
            return new Gaze(start, rate, ReadChannels(reader, eye, length));
        }

        var columns = new Column[Count(reader, length)];
        for (var i = 0; i < columns.Length; i++)
        {
            columns[i] = ReadCells(reader, reader.ReadField(), length);
        }

        var table = new Table(columns);
        return kind == Kind.Table ? table : new Events(table, ReadCoverage(reader, length));
    }

    public static void WriteCells(BinaryWriter writer, Column column)
    {
        writer.Write(column.IsText);
        if (column.IsText)
        {
            WriteLabels(writer, column.Texts);
        }
        else
        {
            WriteArray(writer, column.Numbers);
            WriteOptional(writer, column.Rates);
        }
    }

    public static Column ReadCells(BinaryReader reader, Field field, long limit) =>
        reader.ReadBoolean() ? field.Of(ReadLabels(reader, limit)) : field.Of(ReadArray<double>(reader, limit)).At(ReadOptional(reader, limit));

    private static void WriteTrace(BinaryWriter writer, Gaze gaze, Trace trace)
    {
        writer.Write(gaze.Start);
        writer.Write(gaze.Rate);
        writer.Write((byte)trace.Eye);
        WriteChannels(writer, trace);
    }

    private static void WriteChannels(BinaryWriter writer, Trace trace)
    {
        WriteArray(writer, trace.X);
        WriteOptional(writer, trace.Y);
        WriteOptional(writer, trace.Pupil);
        writer.Write(trace.GapsHideEvents);
        writer.Write(trace.Filled is not null);
        if (trace.Filled is { } filled)
        {
            WriteChannels(writer, filled);
        }
    }

    private static Trace ReadChannels(BinaryReader reader, Eye eye, long limit) => new(eye, ReadArray<double>(reader, limit), ReadOptional(reader, limit))
    {
        Pupil = ReadOptional(reader, limit),
        GapsHideEvents = reader.ReadBoolean(),
        Filled = reader.ReadBoolean() ? ReadChannels(reader, eye, limit) : null,
    };

    private static void WriteOptional(BinaryWriter writer, double[]? values)
    {
        writer.Write(values is not null);
        if (values is not null)
        {
            WriteArray(writer, values);
        }
    }

    private static double[]? ReadOptional(BinaryReader reader, long limit) => reader.ReadBoolean() ? ReadArray<double>(reader, limit) : null;

    private static void WriteCoverage(BinaryWriter writer, Coverage coverage)
    {
        WriteArray(writer, coverage.ToArray());
        WriteArray(writer, coverage.Observed.ToArray());
        writer.Write(coverage.Origin ?? double.NaN);
        writer.Write(coverage.ClockError);
        WriteArray<Interval>(writer, coverage.Recorded is { } recorded ? [recorded] : []);
    }

    private static Coverage ReadCoverage(BinaryReader reader, long limit) => new(ReadArray<Interval>(reader, limit), ReadArray<Interval>(reader, limit))
    {
        Origin = reader.ReadDouble() is var origin && !double.IsNaN(origin) ? origin : null,
        ClockError = reader.ReadDouble(),
        Recorded = ReadArray<Interval>(reader, limit) is [var recorded] ? recorded : null,
    };

    private static void WriteTable(BinaryWriter writer, Table table)
    {
        writer.Write(table.Columns.Count);
        foreach (var column in table.Span)
        {
            writer.Write(column.Field);
            WriteCells(writer, column);
        }
    }

    private static void WriteLabels(BinaryWriter writer, string[] texts)
    {
        OrderedDictionary<string, int> distinct = [];
        WriteArray(writer, Array.ConvertAll(texts, text => distinct.TryAdd(text, distinct.Count, out var index) ? distinct.Count - 1 : index));
        writer.Write(distinct.Count);
        foreach (var (text, _) in distinct)
        {
            writer.Write(text);
        }
    }

    private static string[] ReadLabels(BinaryReader reader, long limit)
    {
        var indices = ReadArray<int>(reader, limit);
        var distinct = new string[Count(reader, limit)];
        for (var i = 0; i < distinct.Length; i++)
        {
            distinct[i] = reader.ReadString();
        }

        return Array.ConvertAll(indices, index => distinct[index]);
    }

    private static void WriteArray<T>(BinaryWriter writer, T[] values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        for (var at = 0; at < values.Length; at += Chunk)
        {
            writer.BaseStream.Write(MemoryMarshal.AsBytes(values.AsSpan(at, Math.Min(Chunk, values.Length - at))));
        }
    }

    private static T[] ReadArray<T>(BinaryReader reader, long limit)
        where T : unmanaged
    {
        var values = GC.AllocateUninitializedArray<T>(Count(reader, limit / Unsafe.SizeOf<T>()));
        for (var at = 0; at < values.Length; at += Chunk)
        {
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan(at, Math.Min(Chunk, values.Length - at))));
        }

        return values;
    }

    private static int Count(BinaryReader reader, long limit) =>
        reader.ReadInt32() is >= 0 and var count && count <= limit ? count : throw new InvalidDataException();
}
