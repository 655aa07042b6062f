using System.ComponentModel;
using System.Diagnostics;

namespace FixPipe.Formats;

/// <summary>Runs a script's command, without a shell, and keeps the end of what it prints for the case that it fails.</summary>
internal static class ScriptProcess
{
    private const int LastLines = 15;

    public static void Run(string[] command, string folder, int? seed, CancellationToken cancellation)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["FIXPIPE_SEED"] = seed is null ? null : $"{seed}";
        using var process = new Process { StartInfo = start };
        Queue<string> printed = [];
        void Keep(object sender, DataReceivedEventArgs line)
        {
            lock (printed)
            {
                printed.Enqueue(line.Data is { Length: > 300 } ? line.Data[..300] : line.Data ?? "");
                if (printed.Count > LastLines)
                {
                    printed.Dequeue();
                }
            }
        }

        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        try
        {
            process.Start();
        }
        catch (Win32Exception error)
        {
            throw new StepException($"{command[0]} could not be started. Install it, or name the program with command.", error);
        }

        using (cancellation.Register(() => process.Kill(entireProcessTree: true)))
        {
            process.StandardInput.Close();
            process.BeginOutputReadLine();
            process.BeginErrorReadLine();
            process.WaitForExit();
        }

        cancellation.ThrowIfCancellationRequested();
        if (process.ExitCode != 0)
        {
            var said = string.Concat(printed.Where(line => line.Length > 0).Select(line => $"\n  | {line.Replace(folder + Path.DirectorySeparatorChar, "")}"));
            throw new StepException($"the script ended with exit code {process.ExitCode}.{said}");
        }
    }
}
