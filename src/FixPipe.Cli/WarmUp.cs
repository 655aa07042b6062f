using System.Security.Cryptography;
using FixPipe.Engine;
using FixPipe.Formats;

namespace FixPipe.Cli;

/// <summary>Loading code is most of a run that has nothing to compute. A second core can do that while the first reads the pipeline.</summary>
internal static class WarmUp
{
    public static void Start() => Task.Run(() =>
    {
        SHA256.HashData([]);
        var table = Table.Concat([(Keys.Of("key", "a"), new Table(new Field("x", "x").Of(0.1)))]);
        ValueCodec.HashOf(new HeldValue(table));
        CsvWriter.Write([table], Stream.Null, guardFormulas: true);
        RunFile.WarmUp();
    });
}
