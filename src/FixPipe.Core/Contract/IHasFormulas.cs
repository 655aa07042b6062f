namespace FixPipe.Core;

/// <summary>A step whose formulas are checked, and whose new columns get their units, before any work.</summary>
internal interface IHasFormulas
{
    /// <summary>Reports the mistakes, and returns the keys and columns that the main output gains.</summary>
    IReadOnlyList<Field> CheckFormulas(Func<Reference, KnownFields> inputs, Action<FormulaMistake> report);
}

/// <summary>What is known of an input before any work.</summary>
/// <param name="Kind">What it may hold.</param>
/// <param name="Fields">Its declared keys and columns. One without a unit may have one in the data, or hold text.</param>
/// <param name="MayHave">Whether it may have a key or column of a name.</param>
internal sealed record KnownFields(Kind Kind, IReadOnlyList<Field> Fields, Func<string, bool> MayHave);

/// <summary>A mistake within a formula.</summary>
/// <param name="Parameter">The parameter that holds the formula.</param>
/// <param name="Entry">Its name within that parameter, if that is a mapping.</param>
/// <param name="Offset">The characters of the formula before the mistake.</param>
/// <param name="Message">What is wrong, and the cure.</param>
internal sealed record FormulaMistake(string Parameter, string Entry, int Offset, string Message);
