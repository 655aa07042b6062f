using System.Text;

namespace FixPipe.Engine;

/// <summary>The steps' help for a terminal.</summary>
internal static class StepHelp
{
    private const int Width = 100;

    public static string List(StepCatalog catalog)
    {
        var column = catalog.Types.Select(type => type.Name.Length).DefaultIfEmpty().Max() + 2;
        return string.Concat(catalog.Types.Select(type => Wrap(type.Name.PadRight(column), type.Declared.Summary)));
    }

    public static string Plain(StepType type)
    {
        var step = type.Defaults();
        var text = new StringBuilder($"{type.Name} (version {type.Declared.Version})\n\n");
        text.AppendJoin('\n', Paragraphs(type).Select(paragraph => Wrap("", paragraph))).Append("\nParameters\n");
        foreach (var parameter in ParameterHelp.Of(type.Type))
        {
            var value = parameter.DefaultValue switch { "" => "", "required" => "; required", var given => $"; default {given}" };
            text.Append(Wrap($"  {parameter.Name}  ", $"({parameter.Takes}{value})")).Append(Wrap("      ", parameter.Help));
        }

        text.Append("\nResults\n").AppendJoin("", Results(step, name => name).Select(result => Wrap("  - ", result)));
        return step.Citations.Count == 0
            ? text.ToString()
            : text.Append("\nReferences\n").AppendJoin("", step.Citations.Select(c => Wrap("  - ", Full(c)))).ToString();
    }

    public static IEnumerable<string> Paragraphs(StepType type) =>
        new[] { type.Declared.Summary }.Concat(type.Declared.Details.ReplaceLineEndings("\n").Split("\n\n", StringSplitOptions.RemoveEmptyEntries));

    public static IEnumerable<string> Results(Step step, Func<string, string> code)
    {
        string Named(string label, IEnumerable<string> names) => string.Join(", ", names) is { Length: > 0 } list ? $" {label}: {list}." : "";
        foreach (var output in step.Outputs)
        {
            yield return (output.Name.Length == 0 ? "Gives" : $"{code("STEP." + output.Name)} is")
                + $" {ParameterHelp.Words(output.Kind)}. {output.Help}".TrimEnd()
                + Named("New keys", output.Fields.Where(f => f.IsKey).Select(f => code(f.Name)))
                + Named("Columns", output.Fields.Where(f => !f.IsKey).Select(f => code(f.Name) + (f.Unit.Length > 0 ? $" ({f.Unit})" : "")));
        }

        var grouping = step.Grouping;
        if (grouping.Pools && step is not ReplayStep)
        {
            yield return (grouping.Kept.Contains(KeyRole.Replicate) ? "Keeps every key"
                : grouping.Kept.Contains(KeyRole.Group) ? "Pools trials, blocks and segments"
                : "Pools all keys but those that tell unlike things apart") + $", unless {code("by")} or {code("pool")} says otherwise.";
        }

        if (grouping.PerEye)
        {
            yield return $"Treats each eye on its own, under the key {code("eye")}.";
        }

        foreach (var drawing in step.Drawings)
        {
            yield return $"Figure{(drawing.Name.Length == 0 ? "" : " " + code("STEP." + drawing.Name))}: {drawing.Caption}";
        }
    }

    public static string Full(Citation c) => $"{Prose.List(c.Authors, "&")} ({c.Year}). {c.Title.TrimEnd('.')}. {c.Journal}, {c.Volume}, {c.Pages}.";

    private static string Wrap(string lead, string paragraph)
    {
        var text = new StringBuilder(lead);
        var column = lead.Length;
        foreach (var word in paragraph.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            var gap = column == lead.Length ? "" : column + 1 + word.Length > Width ? "\n" + new string(' ', lead.Length) : " ";
            column = (gap.StartsWith('\n') ? lead.Length : column + gap.Length) + word.Length;
            text.Append(gap).Append(word);
        }

        return text.Append('\n').ToString();
    }
}
