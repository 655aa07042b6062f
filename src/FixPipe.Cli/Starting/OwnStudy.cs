using System.Text;
using FixPipe.Engine;

namespace FixPipe.Cli;

/// <summary>
/// Points a pipeline for a whole study at the user's files. Such a pipeline reads them in several steps, by its params
/// <c>data</c> and <c>files</c>, and names the design in further params, which are copied for the user to change.
/// </summary>
/// <param name="name">The shipped pipeline.</param>
/// <param name="shipped">Its text.</param>
/// <param name="recording">The user's files.</param>
internal sealed class OwnStudy(string name, string shipped, OwnRecording recording)
{
    private const string OptionalTable = "behaviour";
    private static readonly string[] TableEndings = [".csv", ".tsv", ".xlsx"];

    public static bool Suits(Pipeline pipeline) => pipeline.Text.Params.Names.Contains("files");

    /// <summary>The entries <c>params</c> and <c>steps</c> of a pipeline in this folder.</summary>
    public string Entries(string folder, Action<string> warn)
    {
        if (!PathPattern.KeyNames(recording.Files).Contains("subject"))
        {
            throw new UsageException($"{name} compares subjects, so --from needs a pattern with {{subject}} in it, such as \"data/s{{subject}}.asc\".");
        }

        var text = new StringBuilder("# Change these to your design before the first run.\nparams:\n");
        var lines = shipped.ReplaceLineEndings("\n").Split('\n').SkipWhile(line => line != "params:").Skip(1).TakeWhile(line => line.Length > 0);
        foreach (var line in lines)
        {
            var (param, value) = line.Split('#')[0].Split(':', 2, StringSplitOptions.TrimEntries) is [var left, var right] ? (left, right) : ("", "");
            var own = param switch
            {
                "data" => Templates.Literal(PortablePath.Relative(folder, recording.Folder)),
                "files" => Templates.Literal(recording.Files),
                "eye" => recording.Eye,
                _ => TableEndings.Contains(Path.GetExtension(value)) ? Table(param, value, warn) : value,
            };
            text.Append(own == value ? line : line.Replace($": {value}", $": {own}")).Append('\n');
        }

        return text + (recording.Settings.Any() ? $"\nsteps:\n  gaze:\n{string.Join('\n', recording.Settings)}\n" : "");
    }

    private string Table(string param, string file, Action<string> warn)
    {
        if (File.Exists(Path.Combine(recording.Folder, file)))
        {
            return file;
        }

        warn($"There is no {file} beside the recordings" + (param == OptionalTable
            ? $", so no trial is excluded for its response. If you have such a table, name it in the param {param}."
            : $". Put it there, or name yours in the param {param}."));
        return param == OptionalTable ? "none" : file;
    }
}
