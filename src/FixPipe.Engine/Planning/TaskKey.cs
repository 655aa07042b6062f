using System.Text;

namespace FixPipe.Engine;

/// <summary>A task's address in the cache: the hash of all that it can see, and of nothing else.</summary>
internal static class TaskKey
{
    /// <param name="task">The task.</param>
    /// <param name="signature">The hash of its <see cref="Signature"/>.</param>
    /// <param name="seed">The pipeline's.</param>
    /// <param name="files">Its source's files, then those of its parameters.</param>
    public static Checksum Of(TaskSpec task, Checksum signature, long seed, IReadOnlyList<Fingerprint> files)
    {
        var text = new StringBuilder();
        if (files.Count > 0)
        {
            text.Append("files ").AppendJoin(' ', files.Select(file => file.Sha256));

            // A script finds its further files by name, and its own ending chooses the interpreter.
            text.AppendJoin('/', task.Variant.Files.Select(file => file.Full).Select(SourceFinder.Namer(task.Variant.Step)));
        }

        if (task.Variant.Grouping.ReadsKeys)
        {
            Append(text.Append("\nkeys "), task.Inputs.Keys);
        }

        if (task.Variant.Step.IsRandom)
        {
            text.Append("\nstream ").Append(task.StreamName(seed));
        }

        return Checksum.Of([signature, task.Inputs.Digest, Checksum.Of(text.ToString())]);
    }

    /// <summary>The step's type, version and typed parameters, and which of its inputs are given.</summary>
    public static string Signature(StepDefinition step, Variant variant) =>
        $"{step.Type.Name} {step.Type.Declared.Version} {variant.Canonical} {string.Join(' ', step.Slots.Select(slot => slot.Name))}";

    public static Checksum Digest(TaskInputs inputs)
    {
        var parts = new Checksum[1 + inputs.Slots.Count];
        parts[0] = Checksum.Of(inputs.Replay?.Signature ?? "");
        for (var slot = 0; slot < inputs.Slots.Count; slot++)
        {
            parts[1 + slot] = Of(inputs.Slots[slot]);
        }

        return Checksum.Of(parts);
    }

    /// <summary>The hash of the items' kinds, keys and content, in order.</summary>
    public static Checksum Of(IReadOnlyList<Item> items)
    {
        var parts = new Checksum[3 * items.Count];
        for (var i = 0; i < items.Count; i++)
        {
            (parts[3 * i], parts[(3 * i) + 1]) = (new((ulong)items[i].Kind, 0), StoredValue.HashOf(items[i].Handle));
            parts[(3 * i) + 2] = items[i].Keys.Count == 0 ? default : Checksum.Of(Append(new StringBuilder(), items[i].Keys).ToString());
        }

        return Checksum.Of(parts);
    }

    public static StringBuilder Append(StringBuilder text, Keys keys)
    {
        foreach (var key in keys.Span)
        {
            text.Append(' ').Append(key.Name.Length).Append(':').Append(key.Name).Append((int)key.Role).Append(key.Unit);
            text.Append('=').Append(key.Value.Length).Append(':').Append(key.Value);
            text.Append(key.Moment is { } moment ? $"@{Number.Exact(moment)}" : "");
        }

        return text;
    }
}
