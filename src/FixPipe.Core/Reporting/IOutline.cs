namespace FixPipe.Core;

/// <summary>What is known of a pipeline before it runs. Each check returns a message with a suggestion, or null.</summary>
internal interface IOutline
{
    Document Document { get; }

    string? CheckOutput(Reference reference, Kind accepted);

    /// <summary>Accepts an output or the name of one of the step's drawings.</summary>
    string? CheckFigure(Reference reference);

    /// <summary>Accepts a column or key that the output may have, and anything if the reference itself is wrong.</summary>
    string? CheckColumn(Reference reference, string column);

    /// <summary>Accepts two outputs whose times can be compared.</summary>
    string? CheckClocks(Reference a, Reference b);

    /// <summary>A column or key of an output, if it is known before the run.</summary>
    Field? FieldOf(Reference reference, string column);
}

/// <summary>A record of parameters outside <c>steps</c> that checks itself against the pipeline, wherever it is nested.</summary>
internal interface IChecked
{
    IEnumerable<Problem> Check(IOutline pipeline);
}
