namespace FixPipe.Core;

/// <summary>
/// A step that treats each item alone, but must know them all: to tell which listed values match nothing, or which values a new
/// key takes. One task gets every item of every input, each table whole, and matches them itself. Keys arrive spelt as in the first input.
/// </summary>
internal interface ITakesAllItems
{
    /// <summary>False where the parameters allow a task per item.</summary>
    bool TakesAll => true;
}
