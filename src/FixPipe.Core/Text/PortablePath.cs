namespace FixPipe.Core;

internal static class PortablePath
{
    /// <summary>The way from a folder to a path, with slashes on every system, as records and bundles spell it.</summary>
    public static string Relative(string folder, string path) => Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');
}
