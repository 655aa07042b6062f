using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using CsCheck;
using FixPipe.Formats;
using static FixPipe.Tests.Formats.Reading;

namespace FixPipe.Tests.Formats;

public class DamageTests
{
    private static readonly FilePath Anywhere = new("", "");
    private static readonly Screen Monitor = new() { Width = 0.4, Height = 0.3, Distance = 0.6 };
    private static readonly byte[][] Tokens =
        [.. new[] { "\n", "\"", ",", "\t", ".", "-", "e", "1e308", "99999999999999999999999999999", "\0\0\0\0", "NaN", " " }.Select(Encoding.ASCII.GetBytes),
            [0xFF, 0xFF, 0xFF, 0x7F]];

    public static TheoryData<string> Samples =>
        ["csv", "gzip", "asc", "tobii", "smi", "pupil", "neon", "bids", "phy", "v6.mat", "v7.mat", "v73.mat", "session.nwb", "book.xlsx", "stamps.parquet",
            "pos.npy", "arrays.npz", "arrays.h5", "flags.parquet", "matrix", .. ExportTests.Samples.Keys];

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_mutated_file_is_read_or_refused_with_a_message(string sample)
    {
        using var lab = new Lab();
        var (files, steps) = Prepare(lab, sample);
        var random = new PCG(1, 20);
        var refused = 0;
        for (var round = 0; round < 100; round++)
        {
            var path = files[round % files.Count];
            var original = File.ReadAllBytes(path);
            File.WriteAllBytes(path, round < files.Count ? [] : Mutate(original, random));
            foreach (var read in steps.Select<ReadStep, Action>(step => () => step.Read(step.Open(files))).Append(() => Inspector.Inspect(files[0])))
            {
                var error = Record.Exception(read);
                Assert.True(error is null or StepException, $"Round {round}: {error}");
                refused += error is null ? 0 : 1;
            }

            File.WriteAllBytes(path, original);
        }

        Assert.NotEqual(0, refused);
        Assert.All(steps, step => Assert.NotEmpty(step.Read(step.Open(files))));
    }

    [Theory]
    [InlineData("v6.mat")]
    [InlineData("v7.mat")]
    [InlineData("v73.mat")]
    [InlineData("session.nwb")]
    [InlineData("book.xlsx")]
    [InlineData("stamps.parquet")]
    public void A_truncated_container_is_refused_by_name(string name) =>
        Assert.Matches("data.txt.*cut short", Of("gaze", Bytes(name)[..(Bytes(name).Length / 3)], "variable: rec.pos, " + Positional).Failure);

    [Fact]
    public void A_truncated_gzip_file_does_not_pass_for_a_shorter_recording() =>
        Assert.Contains("cut short", Of("gaze", Gzip(Rows(5000, i => $"{i},{i % 7},2"))[..^2000], Positional).Failure);

    [Fact]
    public void A_line_past_the_limit_is_refused() =>
        Assert.Matches("2.*longer than 1 MB", Of("gaze", "0,1,2\n" + new string('1', 1_100_000), Positional).Failure);

    [Fact]
    public void A_gzip_bomb_is_refused() =>
        Assert.Contains("200 times its size", Of("gaze", Gzip(Encoding.ASCII.GetBytes(new string(' ', 999_999) + "\n"), 140), Positional).Failure);

    [Fact]
    public void A_zip_bomb_is_refused()
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            using var entry = zip.CreateEntry("xl/workbook.xml").Open();
            Enumerable.Repeat(new byte[1_000_000], 140).ToList().ForEach(part => entry.Write(part));
        }

        Assert.Contains("200 times its size", Of("table", bytes.ToArray()).Failure);
    }

    [Fact]
    public void A_MATLAB_variable_that_claims_gigabytes_is_refused()
    {
        var plain = Bytes("v6.mat");
        BinaryPrimitives.WriteUInt32LittleEndian(plain.AsSpan(132), 4_000_000_000);
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            zlib.Write(plain.AsSpan(128));
        }

        Assert.Contains("200 times its size",
            Of("gaze", [.. plain[..128], 15, 0, 0, 0, .. BitConverter.GetBytes((int)packed.Length), .. packed.ToArray()], Positional).Failure);
    }

    [Fact]
    public void An_HDF5_dataset_that_claims_terabytes_is_refused_and_a_circle_of_links_ends() =>
        Assert.Contains("MB of memory", OfFile("gaze", "huge.nwb", "variable: eye").Failure);

    [Fact]
    public void An_HDF5_chunk_is_unpacked_no_further_than_its_size() =>
        Assert.Contains("more than its stated size", OfFile("gaze", "huge.nwb", "variable: packed").Failure);

    [Fact]
    public async Task A_Parquet_file_that_claims_billions_of_rows_is_refused()
    {
        using var bytes = new MemoryStream();
        await ParquetTableWriter.WriteAsync([new Table(new Field("x", "").Of(1.5))], bytes);

        // The row count 1 follows the column chunks in the footer; Thrift writes it as a zigzag number of any length.
        var file = bytes.ToArray();
        var at = file.AsSpan().LastIndexOf((ReadOnlySpan<byte>)[0x16, 0x02]);
        byte[] claimed = [.. file[..(at + 1)], 0x80, 0x80, 0x80, 0x80, 0x80, 0x10, .. file[(at + 2)..^8],
            .. BitConverter.GetBytes(BitConverter.ToInt32(file, file.Length - 8) + 5), .. "PAR1"u8];

        Assert.Contains("MB of memory", Of("gaze", claimed, "rate: 500 Hz, unit: deg").Failure);
    }

    [Fact]
    public void Gaps_that_would_fill_the_memory_are_refused() =>
        Assert.Contains("Filling the gaps", Of("gaze", Rows(40_000, i => $"{(i / 60 * 9000) + (i % 60 * 0.5)},1,2"), Positional).Failure);

    private static byte[] Mutate(byte[] bytes, PCG random)
    {
        int Next(int below) => (int)random.Next((uint)Math.Max(1, below));
        for (var edits = 1 + Next(3); edits > 0; edits--)
        {
            var (at, token) = (Next(bytes.Length), Tokens[Next(Tokens.Length)]);
            var end = Math.Min(bytes.Length, at + Next(40));
            bytes = Next(8) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                3 => [.. bytes[..at], .. token, .. bytes[at..]],
                4 or 5 => [.. bytes[..at], .. token, .. bytes[Math.Min(bytes.Length, at + token.Length)..]],
                _ => [.. bytes[..at], (byte)Next(256), .. bytes[Math.Min(bytes.Length, at + 1)..]],
            };
        }

        return bytes;
    }

    private static (IReadOnlyList<string> Files, ReadStep[] Steps) Prepare(Lab lab, string sample)
    {
        ReadGaze gaze = new() { Path = Anywhere, Screen = Monitor }, degrees = new() { Path = Anywhere, TimeUnit = TimeUnit.Ms, Unit = PositionUnit.Deg };
        ReadEvents events = new() { Path = Anywhere }, messages = events with { Kind = EventKind.Messages };
        ReadTable table = new() { Path = Anywhere };
        Dictionary<string, ColumnRef> trial = new() { ["trial"] = new("trial") }, trials = new() { ["time"] = new("t"), ["x"] = new("trials") };
        var csv = "trial,time,x,y\n" + Rows(12, i => $"{(i / 6) + 1},{2 * i},{i / 4.0},-0.5");
        string Text(string text) => lab.Write("data", text);
        var (path, steps) = sample switch
        {
            "csv" => (Text(csv), [degrees with { Keys = trial }, events with { Keys = trial, TimeUnit = TimeUnit.Ms }, table]),
            "gzip" => (lab.Write("data", Gzip(csv)), [degrees]),
            "asc" => (Text(Exports.Asc), [gaze, gaze with { Screen = null }, messages, events with { Kind = EventKind.Saccades }]),
            "tobii" => (Text(Exports.Tobii), [gaze, messages]),
            "smi" => (Text(Exports.Smi), [gaze, messages]),
            "pupil" => (Text(Exports.Pupil), [gaze]),
            "neon" => (Text(Exports.Neon), [gaze]),
            "bids" => (lab.PathOf($"{Exports.Bids(lab)}/sub-01_task-fix_recording-eye1_physio.tsv.gz"),
                [gaze, messages, events with { Kind = EventKind.Saccades }]),
            "pos.npy" => (lab.Write("data", Bytes(sample)), [table]),
            "arrays.npz" or "arrays.h5" => (lab.Write("data", Bytes(sample)), [degrees with { Variable = "records" }, table with { Variable = "cube" }]),
            "flags.parquet" => (lab.Write("data", Bytes(sample)), [table]),
            "matrix" => (Text(ArrayTests.Matrix(3, 50, 0)), [degrees with { TimeUnit = null, Rate = 500 }]),
            _ when ExportTests.Samples.TryGetValue(sample, out var export) => (Text(export.Text),
                [gaze with { Screen = Monitor with { Pixels = [1001, 751] } }, .. export.Message is null ? [] : new[] { messages }]),
            "phy" => (lab.PathOf(Exports.Phy(lab)), [events]),
            "session.nwb" => (lab.Write("data", Bytes(sample)), [gaze, events]),
            "book.xlsx" or "stamps.parquet" => (lab.Write("data", Bytes(sample)), new ReadStep[] { degrees with { TimeUnit = null }, table }),
            _ => (lab.Write("data", Bytes(sample)),
                [degrees with { Columns = trials }, events with { Variable = "spikes", TimeUnit = TimeUnit.S }, table with { Variable = "rec.pos" }]),
        };
        return (Format.Gather([new(Keys.None, [path])]).Single().Files, steps);
    }
}
