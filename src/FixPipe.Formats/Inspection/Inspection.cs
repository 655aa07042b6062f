namespace FixPipe.Formats;

/// <summary>What a file holds, and a step that reads it.</summary>
/// <param name="Facts">Each with its name; a value may have several lines.</param>
/// <param name="Proposal">The step, which has been tried on the file.</param>
/// <param name="Warnings">What reading with that step warns of.</param>
/// <param name="Failure">Why the step fails, if it does.</param>
internal sealed record Inspection(
    IReadOnlyList<(string Name, string Value)> Facts, Proposal Proposal, IReadOnlyList<string> Warnings, StepException? Failure)
{
    /// <summary>The facts as comments and then the step, so that all of it can be pasted under <c>steps:</c>.</summary>
    public override string ToString()
    {
        var width = Facts.Max(fact => fact.Name.Length) + 2;
        var lines = Facts.SelectMany(
            fact => fact.Value.Split('\n').Select((line, i) => $"  # {(i == 0 ? fact.Name + ":" : "").PadRight(width)}{line}\n"));
        return string.Concat(lines) + (Proposal.Refusal is null ? Proposal.ToYaml() : "");
    }
}
