using System.Diagnostics;

namespace FixPipe.Tests.Support;

/// <summary>A real process, for what cannot be tested from within: signals, limits, the environment.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process process;
    private readonly Task<string> output, error;

    public Child(string folder, IEnumerable<string> command, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(command.First(),
            command.Skip(1))
        { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment.Remove("FIXPIPE_CACHE");
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start);
        (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
    }

    public static string[] FixPipe { get; } = [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH")
        ?? "dotnet", Path.Combine(AppContext.BaseDirectory, "fixpipe.dll")];

    public bool HasExited => process.HasExited;

    public static CliResult Run(string folder, IEnumerable<string> command, params (string Name, string Value)[] environment)
    {
        using var child = new Child(folder, command, environment);
        return child.Wait();
    }

    public static bool IsInstalled(string program) =>
        Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, program)));

    /// <summary>Polls for something that another process brings about.</summary>
    public static void Until(Func<bool> condition, string what)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(20))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(3), $"Gave up waiting until {what}.");
        }
    }

    public CliResult Wait()
    {
        Assert.True(process.WaitForExit(TimeSpan.FromMinutes(5)), "The process hangs.");
        return new CliResult(process.ExitCode, output.Result, error.Result);
    }

    public void Signal(string name) => Run(".", ["sh", "-c", $"kill -{name} {process.Id}"]);

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }
}

internal sealed class UnixFactAttribute : FactAttribute
{
    /// <param name="needs">Programs without which the test is skipped.</param>
    public UnixFactAttribute(params string[] needs)
    {
        Needs = needs;
        Skip = OperatingSystem.IsWindows() ? "Needs a Unix system." : needs.FirstOrDefault(program => !Child.IsInstalled(program)) is { } missing
            ? $"Needs {missing}."
            : null;
    }

    public string[] Needs { get; }
}
