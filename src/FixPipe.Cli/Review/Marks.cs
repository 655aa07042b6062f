using FixPipe.Steps.Editing;

namespace FixPipe.Cli.Review;

/// <summary>What the edits file says of each trial, for the list.</summary>
internal static class Marks
{
    public static object Of(View view)
    {
        var reading = view.Book?.Read();
        return new
        {
            Warnings = reading?.Refused.Take(5) ?? [],
            Trials = reading?.Lines.Select(lines => new { Id = view.IdOf(lines.Key), Status = StatusOf([.. lines.Select(line => line.Row)]) }) ?? [],
        };
    }

    public static string StatusOf(List<EditRow> rows) =>
        rows.Exists(row => row.Action == EditAction.Exclude) ? "excluded"
        : rows.Exists(row => row is { Action: EditAction.Checked, Time: null }) ? "checked"
        : rows.Count > 0 ? "begun" : "open";
}
