namespace FixPipe.Formats;

/// <summary>Files that an export keeps beside the one that is named. A task may read one only if it is listed as an input.</summary>
internal static class Companions
{
    /// <summary>The source with those of these files that lie in its folder.</summary>
    public static Source With(Source source, params IEnumerable<string> names)
    {
        var folder = Path.GetDirectoryName(source.Files[0]) ?? "";
        return source with { Files = [.. source.Files.Union(names.Select(name => Path.Combine(folder, name)).Where(File.Exists))] };
    }

    public static string? Find(DataFile file, string name) => file.Files.FirstOrDefault(path => Path.GetFileName(path) == name);
}
