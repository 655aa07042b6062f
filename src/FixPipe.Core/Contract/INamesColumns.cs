namespace FixPipe.Core;

/// <summary>A step whose methods and captions name columns of its input, and can use their labels once the input is known.</summary>
internal interface INamesColumns
{
    Reference From { get; }

    /// <summary>The same step, worded with the labels of these fields.</summary>
    Step Labelled(IReadOnlyList<Field> fields);

    /// <summary>Why the step cannot work on its columns, as far as they are known before any work; or null.</summary>
    string? Refuses(Func<string, Field?> fieldOf) => null;
}

internal static class ColumnWords
{
    /// <summary>The step of a result, for its methods and captions.</summary>
    public static Step Worded(this StepResult result) =>
        result.Step is INamesColumns step ? step.Labelled(result.Input(step.From).Fields) : result.Step;

    /// <summary>A column as it starts a sentence: its label if it is among the fields, or else its name. Help words a step that names none.</summary>
    public static string Heading(this IReadOnlyList<Field> fields, string? column) => column is null ? "The column"
        : Symbols.Heading(fields.FirstOrDefault(field => KeySpelling.SameName(field.Name, column)) ?? new(column, column));
}
