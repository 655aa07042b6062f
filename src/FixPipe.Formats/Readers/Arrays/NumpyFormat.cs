using System.IO.Compression;

namespace FixPipe.Formats;

/// <summary>NumPy's .npy, which holds one array, and .npz, a zip archive of several.</summary>
internal sealed class NumpyFormat : ArrayFormat
{
    private const string Ending = ".npy";

    public override FormatName Name => FormatName.Numpy;

    public override string Title => "NumPy";

    public override T With<T>(DataFile file, Func<MatStruct, T> use)
    {
        if (AxisFiles.OtherAxis(file) is not null)
        {
            return use(AxisFiles.Variables(file, one => Npy.Read(one.ReadAllBytes())));
        }

        if (!file.IsWorkbook)
        {
            var array = Npy.Read(file.ReadAllBytes());
            return use(array as MatStruct ?? new(["array"], _ => array));
        }

        using var stream = file.OpenRead();
        using var zip = Guard(() => new ZipArchive(stream));
        var entries = Guard(() => zip.Entries.Where(entry => entry.FullName.EndsWith(Ending, StringComparison.Ordinal)).ToList());
        return use(new(entries.ConvertAll(entry => entry.FullName[..^Ending.Length]), index => Npy.Read(Unpack(entries[index], stream.Length))));
    }

    // A zip file names its first entry from byte 30 on.
    protected override bool Recognises(DataFile file) => Npy.Starts(file.Head)
        || (file.Head is [(byte)'P', (byte)'K', 3, 4, ..] and { Length: > 300 } head && head.Slice(30, head[26]).EndsWith(".npy"u8));

    private static T Guard<T>(Func<T> read) => Damage.Guard("NumPy archive", read);

    private static byte[] Unpack(ZipArchiveEntry entry, long fileSize) => Guard(() =>
    {
        MemoryBudget.RequireUnpacked(entry.Length, fileSize);
        MemoryBudget.Require(2.0 * entry.Length, "The array");
        var bytes = new byte[entry.Length];
        using var content = entry.Open();
        content.ReadExactly(bytes);
        return bytes;
    });
}
