namespace FixPipe.Core;

/// <summary>The parts of a manuscript's methods, in a reader's order.</summary>
internal enum MethodsPart
{
    /// <summary>Bookkeeping, of which a manuscript says nothing.</summary>
    None,
    Recording,
    Preprocessing,
    Exclusions,
    Measures,
    Models,
    Statistics,
}
