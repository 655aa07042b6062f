namespace FixPipe.Core;

public enum Eye
{
    Left,
    Right,
    Mono,
}

/// <summary>One eye's positions in degrees, right and up positive. A missing sample is NaN on both axes.</summary>
public sealed class Trace
{
    public Trace(Eye eye, double[] x, double[]? y = null)
    {
        if (y is not null && y.Length != x.Length)
        {
            throw new ArgumentException("x and y differ in length.", nameof(y));
        }

        (Eye, X, Y) = (eye, x, y);
    }

    public Eye Eye { get; }

    public double[] X { get; }

    /// <summary>Null in a horizontal recording.</summary>
    public double[]? Y { get; }

    /// <summary>Pupil size in the file's unit, NaN where missing; null unless it was read.</summary>
    public double[]? Pupil
    {
        get;
        init => field = value is null || value.Length == X.Length ? value : throw new ArgumentException("x and pupil differ in length.", nameof(value));
    }

    /// <summary>The axes that were recorded, named <c>x</c> and <c>y</c>.</summary>
    public IReadOnlyList<(string Name, double[] Samples)> Axes => Y is null ? [("x", X)] : [("x", X), ("y", Y)];

    /// <summary>
    /// The positions with their gaps interpolated, or null. <see cref="X"/> and <see cref="Y"/> keep the gaps,
    /// so that no step takes a filled sample for an observed one unless it asks.
    /// </summary>
    internal Trace? Filled { get; init; }

    /// <summary>Whether this is drift in whose gaps a saccade may have gone unseen, so that no displacement may be taken across one.</summary>
    internal bool GapsHideEvents { get; init; }

    /// <summary>The positions to show or average: the filled ones where there are any.</summary>
    internal Trace Shown => Filled ?? this;

    internal Trace Unfilled => Filled is null ? this : new(Eye, X, Y) { Pupil = Pupil, GapsHideEvents = GapsHideEvents };

    /// <summary>Applies a function, which returns a new array, to each axis. Pupil size stays as it is, if the length does.</summary>
    public Trace Map(Func<double[], double[]> change)
    {
        var changed = new Trace(Eye, change(Shown.X), Shown.Y is { } y ? change(y) : null) { GapsHideEvents = GapsHideEvents };
        if (changed.X.Length != X.Length)
        {
            return Filled is null ? changed : Unfilled.Map(change);
        }

        return Filled is null ? changed.WithPupil(Pupil) : changed.Masked(X).WithPupil(Pupil);
    }

    /// <summary>Applies a function that cuts, moves or resamples to every channel: the axes, their filled form and pupil size.</summary>
    internal Trace MapAll(Func<double[], double[]> change) => new(Eye, change(X), Y is null ? null : change(Y))
    {
        Pupil = Pupil is null ? null : change(Pupil),
        Filled = Filled?.MapAll(change),
        GapsHideEvents = GapsHideEvents,
    };

    internal Trace WithPupil(double[]? pupil) =>
        pupil == Pupil ? this : new(Eye, X, Y) { Pupil = pupil, Filled = Filled, GapsHideEvents = GapsHideEvents };

    /// <summary>These positions as the filled form of a trace that is missing wherever <paramref name="observed"/> is.</summary>
    internal Trace Masked(double[] observed)
    {
        double[] Mask(double[] axis) => [.. axis.Select((position, i) => double.IsNaN(observed[i]) ? double.NaN : position)];
        return new(Eye, Mask(X), Y is null ? null : Mask(Y)) { Pupil = Pupil, Filled = new(Eye, X, Y), GapsHideEvents = GapsHideEvents };
    }
}
