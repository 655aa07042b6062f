namespace FixPipe.Tests.Support;

/// <summary>Files in the repository that the program writes. FIXPIPE_UPDATE rewrites them instead of comparing.</summary>
internal static class Generated
{
    public static string Update { get; } = Environment.GetEnvironmentVariable("FIXPIPE_UPDATE") ?? "";

    public static void AssertCurrent(string relative, string expected)
    {
        var path = Repository.PathOf(relative);
        if (Update.Length > 0)
        {
            File.WriteAllText(path, expected);
        }

        Assert.True(File.Exists(path)
            && File.ReadAllText(path) == expected, $"{relative} is out of date. Run: FIXPIPE_UPDATE=1 dotnet test --filter Generated");
    }
}
