using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace FixPipe.Engine;

internal sealed class SlurmException(string message, Exception? inner = null) : IOException(message, inner);

/// <summary>One job, or one element of an array, as <c>squeue</c> shows it.</summary>
internal sealed record QueuedJob(string Name, int Index, string Id, string State, string Reason)
{
    /// <summary>The final states of squeue(1). In any other, even COMPLETING, the job may still write.</summary>
    public bool HasEnded =>
        State is "COMPLETED" or "FAILED" or "CANCELLED" or "TIMEOUT" or "PREEMPTED" or "NODE_FAIL" or "OUT_OF_MEMORY" or "BOOT_FAIL" or "DEADLINE";
}

/// <summary>Slurm's commands. <c>sacct</c> is not among them, since a site may run without accounting.</summary>
internal static partial class Slurm
{
    /// <summary>The most elements that an array may have; 0 if the site has turned arrays off.</summary>
    public static async Task<int> ArrayLimitAsync() => ArrayLimit(await RunAsync("scontrol", "show", "config").ConfigureAwait(false));

    /// <summary>MaxArraySize bounds the index, and max_array_tasks may set a lower bound on the count: see slurm.conf(5).</summary>
    public static int ArrayLimit(string config) =>
        ArraySetting().Matches(config).Select(match => int.Parse(match.Groups[1].ValueSpan, provider: null)).DefaultIfEmpty(1001).Min();

    /// <summary>The user's jobs, ended ones too for as long as the controller remembers them.</summary>
    public static async Task<IReadOnlyList<QueuedJob>> QueueAsync()
    {
        var listing = await RunAsync("squeue", "--noheader", "--all", "--array", "--states=all", $"--user={Environment.UserName}", "--format=%j|%K|%i|%T|%r")
            .ConfigureAwait(false);
        return [.. listing.Split('\n').Select(line => line.Trim().Split('|', 5)).Where(cells => cells.Length == 5)
            .Select(cells => new QueuedJob(cells[0], int.TryParse(cells[1], out var index) ? index : 0, cells[2], cells[3], cells[4]))];
    }

    /// <returns>The job's id.</returns>
    public static async Task<string> SubmitAsync(IEnumerable<string> arguments) =>
        (await RunAsync("sbatch", ["--parsable", .. arguments]).ConfigureAwait(false)).Trim().Split('\n')[^1].Split(';')[0];

    /// <summary>By name, which is known before the job has an id.</summary>
    public static Task CancelAsync(string name) => RunAsync("scancel", $"--user={Environment.UserName}", $"--name={name}");

    private static async Task<string> RunAsync(string program, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };

        // These would filter the queue or make a command wait, behind our back.
        static bool Interferes(string name) => name.Split('_')[0] is "SQUEUE" or "SCANCEL" || name is "SBATCH_WAIT" or "SBATCH_ARRAY_INX";
        foreach (var name in start.Environment.Keys.Where(Interferes).ToList())
        {
            start.Environment.Remove(name);
        }

        try
        {
            using var process = Process.Start(start) ?? throw new SlurmException($"{program} did not start.");
            process.StandardInput.Close();
            Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
            await Task.WhenAll(output, error, process.WaitForExitAsync()).ConfigureAwait(false);
            return process.ExitCode == 0 ? output.Result : throw new SlurmException($"{program} failed: {error.Result.Trim().ReplaceLineEndings("; ")}");
        }
        catch (Win32Exception error)
        {
            throw new SlurmException($"{program} was not found. Run this on a node that can submit Slurm jobs, or leave out --executor slurm.", error);
        }
    }

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks)\s*=\s*(\d{1,9})")]
    private static partial Regex ArraySetting();
}
