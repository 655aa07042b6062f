using System.Security.Cryptography;
using System.Text;

namespace FixPipe.Reports;

/// <summary>What it takes to get the same report again. Dates, folders and the cache's state are left out, since they differ between runs.</summary>
internal static class Provenance
{
    private const int MostFiles = 16;

    public static IEnumerable<Block> Of(RunRecord run) =>
    [
        new Heading("Provenance"),
        new Paragraph($"Made by FixPipe {Product.Version} from {run.FileName} with the seed {run.Seed}. "
            + (run.Inputs.Count == 0 ? "No files were read." : "run.json lists every input file with its hash.")),
        .. MethodsText.Paragraphs(run).Select(paragraph => paragraph with { Small = true }),
        new TableBlock(
        [
            new("Step", [.. run.Steps.Select(step => step.Name + (step.Complete ? "" : " (incomplete)"))]),
            new("Method, version", [.. run.Steps.Select(step => $"{step.Use}\u00A0v{step.Version}")]),
            new("Parameters", [.. run.Steps.Select(Parameters)]),
        ]),
        .. run.Inputs.Count == 0 ? [] : Inputs(run.Inputs),
    ];

    private static string Parameters(StepRecord step)
    {
        // An empty "by" is a choice: it pools everything.
        var shown = step.Parameters.Where(p => p.Name == "by" || p.Value is not ("[]" or "{}"));
        return string.Join("; ", shown.Select(p => $"{p.Name}:\u00A0{(p.Value.Length > 300 ? p.Value[..300] + "…" : p.Value)}"));
    }

    private static IEnumerable<Block> Inputs(IReadOnlyList<InputFile> inputs)
    {
        var rows = inputs.GroupBy(file => file.Step)
            .SelectMany(step => inputs.Count <= MostFiles || step.Count() <= 2 ? step.AsEnumerable() : [Together([.. step])]).ToList();
        yield return new TableBlock(
        [
            new("Step", [.. rows.Select(file => file.Step)]),
            new("Input", [.. rows.Select(file => file.Name)]),
            new("Bytes", [.. rows.Select(file => $"{file.Size}")]) { Numeric = true },
            new("SHA-256, first 32 digits", [.. rows.Select(file => file.Sha256[..Math.Min(32, file.Sha256.Length)])]),
        ]);
        if (rows.Count < inputs.Count)
        {
            yield return new Paragraph("The hash of several files is that of their hashes, sorted, one on each line.") { Listed = true };
        }
    }

    private static InputFile Together(List<InputFile> files)
    {
        var hashes = Encoding.UTF8.GetBytes(string.Concat(files.Select(file => file.Sha256 + "\n").Order(StringComparer.Ordinal)));
        var name = $"{files.Count} files, {files[0].Name} to {files[^1].Name}";
        return new(files[0].Step, name, "", files.Sum(f => f.Size), Convert.ToHexStringLower(SHA256.HashData(hashes)));
    }
}
