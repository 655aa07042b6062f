using System.Globalization;
using System.Numerics;
using Parquet;
using Parquet.Schema;

namespace FixPipe.Formats;

/// <summary>The flat columns of a Parquet file.</summary>
internal sealed class ParquetSheet : Sheet
{
    private readonly DataFile file;
    private readonly DataField[] fields;

    public ParquetSheet(DataFile file)
    {
        this.file = file;
        Damage.Guard("Parquet file", () => new ThriftReader(Footer(file)).Struct());
        fields = With(reader => Task.FromResult(reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToArray()));
        Headers = [.. fields.Select(field => field.Name)];
    }

    public override IReadOnlyList<string> Headers { get; }

    public override string UnitOf(int column) => fields[column].ClrType == typeof(DateTime) ? "ns" : base.UnitOf(column);

    public override Column Typed(Core.Field field, Cells text) => IsText(fields[text.Column]) ? field.Of(text.Texts()) : base.Typed(field, text);

    public override void Read(IReadOnlyList<Cells> wanted, RowFilter? filter = null) => With(async reader =>
    {
        var groups = reader.Metadata?.RowGroups ?? [];
        var rows = MemoryBudget.Numbers(groups.Sum(group => (double)group.NumRows) * wanted.Count, "The columns") / Math.Max(1, wanted.Count);
        MemoryBudget.RequireUnpacked(rows * 8.0 * wanted.Count / 4, new FileInfo(file.Path).Length);
        foreach (var cells in wanted)
        {
            cells.Values = new double[rows];
            for (int group = 0, at = 0; group < groups.Count; at += (int)groups[group++].NumRows)
            {
                file.Cancellation.ThrowIfCancellationRequested();
                using var part = reader.OpenRowGroupReader(group);
                MemoryBudget.Require(part.GetMetadata(fields[cells.Column])?.MetaData?.TotalUncompressedSize ?? 0, "A column");
                await ReadPart(part, fields[cells.Column], cells, cells.Values.AsMemory(at, (int)part.RowCount)).ConfigureAwait(false);
            }
        }

        return rows;
    });

    // Parquet.Net never returns from a footer that claims more than it holds, so it is walked once before.
    private static byte[] Footer(DataFile file)
    {
        using var reader = new BinaryReader(file.OpenRead());
        reader.BaseStream.Seek(-8, SeekOrigin.End);
        var length = reader.ReadInt32();
        reader.BaseStream.Seek(-8L - length, SeekOrigin.End);
        return reader.ReadBytes(length);
    }

    private static bool IsText(DataField field) => field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>);

    private static bool IsDeltaEncoded(ParquetRowGroupReader part, DataField field) =>
        part.GetMetadata(field)?.MetaData?.Encodings.Contains(Parquet.Meta.Encoding.DELTA_BINARY_PACKED) == true;

    private static Task Numeric<T>(ParquetRowGroupReader part, DataField field, Cells cells, Memory<double> target)
        where T : struct, INumber<T>
    {
        // Integers go through decimal, which keeps all the digits of a nanosecond stamp or a long identifier.
        var whole = T.IsZero(T.One / (T.One + T.One)) || typeof(T) == typeof(decimal);
        return Convert<T>(part, field, cells, target, value => cells.Kind switch
        {
            CellKind.Text => cells.Code(whole ? value.ToString(null, CultureInfo.InvariantCulture) : Number.Exact(double.CreateTruncating(value))),
            CellKind.Stamp when whole && cells.NeedsDigits => cells.FromOrigin(decimal.CreateTruncating(value)),
            _ => double.CreateTruncating(value),
        });
    }

    private static async Task Convert<T>(ParquetRowGroupReader part, DataField field, Cells cells, Memory<double> target, Func<T, double> convert)
        where T : struct
    {
        var values = new T[field.IsNullable ? 0 : target.Length];
        var optional = new T?[field.IsNullable ? target.Length : 0];
        var reading = field.IsNullable ? part.ReadAsync<T>(field, optional.AsMemory()).AsTask() : part.ReadAsync<T>(field, values.AsMemory()).AsTask();
        await reading.ConfigureAwait(false);
        double Missing() => cells.Kind == CellKind.Text ? cells.Code("") : double.NaN;
        for (var i = 0; i < target.Length; i++)
        {
            var cell = field.IsNullable ? optional[i] : values[i];
            target.Span[i] = cell is { } value ? convert(value) : Missing();
        }
    }

    private static double Moment(Cells cells, DateTime moment) => cells.Kind switch
    {
        CellKind.Text => cells.Code(moment.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture)),
        CellKind.Stamp => cells.FromOrigin((moment - DateTime.UnixEpoch).Ticks * 100m),
        _ => (moment - DateTime.UnixEpoch).Ticks * 100.0,
    };

    private Task ReadPart(ParquetRowGroupReader part, DataField field, Cells cells, Memory<double> target) => Type.GetTypeCode(field.ClrType) switch
    {
        TypeCode.Decimal or TypeCode.SByte or TypeCode.Byte or TypeCode.DateTime when IsDeltaEncoded(part, field) => throw new StepException(
            $"Column {Show(cells.Column)} holds small integers, decimals or dates in the delta encoding, which FixPipe cannot read. "
            + "Save the file as Parquet version 1, or the column as double."),
        TypeCode.Double => Numeric<double>(part, field, cells, target),
        TypeCode.Single => Numeric<float>(part, field, cells, target),
        TypeCode.Decimal => Numeric<decimal>(part, field, cells, target),
        TypeCode.Int64 => Numeric<long>(part, field, cells, target),
        TypeCode.UInt64 => Numeric<ulong>(part, field, cells, target),
        TypeCode.Int32 => Numeric<int>(part, field, cells, target),
        TypeCode.UInt32 => Numeric<uint>(part, field, cells, target),
        TypeCode.Int16 => Numeric<short>(part, field, cells, target),
        TypeCode.UInt16 => Numeric<ushort>(part, field, cells, target),
        TypeCode.SByte => Numeric<sbyte>(part, field, cells, target),
        TypeCode.Byte => Numeric<byte>(part, field, cells, target),
        TypeCode.Boolean => Booleans(part, field, cells, target),
        TypeCode.DateTime => Convert<DateTime>(part, field, cells, target, moment => Moment(cells, moment)),
        _ when IsText(field) => Texts(part, field, cells, target),
        _ => throw new StepException(
            $"Column {Show(cells.Column)} holds {field.ClrType.Name} values, which FixPipe cannot read. Save it as numbers or text."),
    };

    private Task Booleans(ParquetRowGroupReader part, DataField field, Cells cells, Memory<double> target)
    {
        double Cell(bool? flag) => cells.Kind == CellKind.Text ? cells.Code(flag switch { true => "1", false => "0", null => "" })
            : flag switch { true => 1, false => 0, null => double.NaN };
        if (part.GetMetadata(field)?.MetaData is not { } column || new ParquetBooleans(column, field.IsNullable).Read(file, target.Length) is not { } flags)
        {
            return Convert<bool>(part, field, cells, target, flag => Cell(flag));
        }

        for (var i = 0; i < target.Length; i++)
        {
            target.Span[i] = Cell(flags[i]);
        }

        return Task.CompletedTask;
    }

    private async Task Texts(ParquetRowGroupReader part, DataField field, Cells cells, Memory<double> target)
    {
        var texts = new string?[target.Length];
        await part.ReadAsync(field, texts.AsMemory()).ConfigureAwait(false);
        for (var i = 0; i < texts.Length; i++)
        {
            var text = texts[i] ?? "";
            target.Span[i] = cells.Kind == CellKind.Text ? cells.Code(text) : NumberParser.IsMissing(text) ? double.NaN
                : Number.TryParse(text, out var number) ? number
                : throw new StepException($"Column {Show(cells.Column)} holds \"{Excerpt.Of(text)}\" where a number is needed. Check columns.");
        }
    }

    private T With<T>(Func<ParquetReader, Task<T>> read)
    {
        async Task<T> Open()
        {
            await using var stream = new EndingStream(file.Path);
            await using var reader = await ParquetReader.CreateAsync(stream).ConfigureAwait(false);
            return await read(reader).ConfigureAwait(false);
        }

        return Damage.Guard("Parquet file", () => Task.Run(Open).GetAwaiter().GetResult());
    }

    /// <summary>In a damaged page Parquet.Net would read on past the end for ever.</summary>
    private sealed class EndingStream(string path) : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
    {
        public override int ReadByte() => base.ReadByte() is var next and >= 0 ? next : throw new EndOfStreamException();
    }
}
