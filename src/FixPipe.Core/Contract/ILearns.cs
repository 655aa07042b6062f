namespace FixPipe.Core;

/// <summary>A step that learns something from examples once, which all its tasks then get from <see cref="StepContext.Learnt"/>.</summary>
internal interface ILearns
{
    /// <summary>The step's last inputs, if given. They are matched to nothing, add no keys, and are seen by <see cref="Learn"/> alone.</summary>
    IReadOnlyList<Reference> Examples { get; }

    /// <summary>The outcome may depend on the examples alone, and on no parameter.</summary>
    byte[] Learn(Func<Reference, IReadOnlyList<Item>> items, CancellationToken cancellation);
}
