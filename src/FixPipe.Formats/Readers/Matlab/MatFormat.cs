namespace FixPipe.Formats;

/// <summary>MATLAB files of version 5 to 7.3.</summary>
internal sealed class MatFormat : ArrayFormat
{
    public override FormatName Name => FormatName.Mat;

    public override string Title => "MATLAB";

    public override T With<T>(DataFile file, Func<MatStruct, T> use) => file.HasHdf5At(512)
        ? Hdf5.Read(file, "MATLAB file", hdf => use(new Mat73(hdf).Variables()))
        : use(new Mat5(file.ReadAllBytes()).Variables());

    // The text at the start may be anything; the version and the byte order at its end are binding.
    protected override bool Recognises(DataFile file) => file.Head.StartsWith("MATLAB 5.0 MAT-file"u8) || file.Head.StartsWith("MATLAB 7.3 MAT-file"u8)
        || (file.Head.Length >= 128 && file.Head[124..128] is [0, 1 or 2, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I']);
}
