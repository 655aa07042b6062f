using System.Globalization;
using BenchmarkDotNet.Engines;
using FixPipe.Formats;

namespace FixPipe.Benchmarks;

/// <summary>Reads large simulated files. A size divided by the mean time is the throughput of one core.</summary>
[MemoryDiagnoser]
[SimpleJob(RunStrategy.Monitoring, launchCount: 1, warmupCount: 1, iterationCount: 3)]
public class FormatsBenchmarks
{
    private readonly string path = Path.Combine(Path.GetTempPath(), $"fixpipe-benchmark-{Environment.ProcessId}");

    /// <summary>Two eyes at 2 kHz for a little over two hours: 15.5 million samples, which take 496 MB as gaze.</summary>
    [GlobalSetup(Target = nameof(AscOf1GB))]
    public void WriteAsc() => Write(
        1_000_000_000,
        "** CONVERTED FROM simulated.edf\nMSG\t1 DISPLAY_COORDS 0 0 1023 767\nSTART\t10000000 "
            + "\tLEFT\tRIGHT\tSAMPLES\nSAMPLES\tGAZE\tLEFT\tRIGHT\tRATE\t2000.00\n",
        (i, x) => $"{10_000_000 + (i / 2)}\t{512 + (9 * x),7:F1}\t{384 - (9 * x),7:F1}\t  922.0\t{508 + (9 * x),7:F1}\t{390 - (9 * x),7:F1}\t  913.0\t.....\n",
        "END\t20000000 \tSAMPLES\tRES\t35.00\t35.00\n");

    [GlobalSetup(Target = nameof(DelimitedOf250MB))]
    public void WriteDelimited() => Write(250_000_000, "", (i, x) => $"{2.0 * i:F6}\t{x:F6}\t{-x / 2:F6}\t{x + 0.1:F6}\t{0.3 - x:F6}\n", "");

    [GlobalCleanup]
    public void Delete() => File.Delete(path);

    [Benchmark]
    public int AscOf1GB() => Read(new ReadGaze { Path = new(path, "") });

    [Benchmark]
    public int DelimitedOf250MB() => Read(new ReadGaze
    {
        Path = new(path, ""),
        Columns = "time left.x left.y right.x right.y".Split(' ').Index().ToDictionary(column => column.Item, column => new ColumnRef(null, column.Index + 1)),
        TimeUnit = TimeUnit.Ms,
        Unit = PositionUnit.Deg,
    });

    private int Read(ReadGaze step) => step.Read(step.Open([path]))[0].Load<Gaze>().Length;

    private void Write(long bytes, string head, Func<int, double, FormattableString> row, string tail)
    {
        using var file = new StreamWriter(path);
        file.Write(head);
        var noise = new Random(1);
        for (var (i, written) = (0, 0L); written < bytes; i++)
        {
            var line = row(i, Math.Sin(i / 300.0) + (noise.NextDouble() / 20)).ToString(CultureInfo.InvariantCulture);
            file.Write(line);
            written += line.Length;
        }

        file.Write(tail);
    }
}
