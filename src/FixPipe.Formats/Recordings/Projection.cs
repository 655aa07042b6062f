namespace FixPipe.Formats;

/// <summary>How one axis of a file becomes degrees: (value − centre) × scale, which may be the tangent of the angle.</summary>
internal readonly record struct AxisMap(double Centre, double Scale, bool IsTangent = false)
{
    public void Apply(Span<double> values)
    {
        if (this is { Centre: 0, Scale: 1, IsTangent: false })
        {
            return;
        }

        // Trackers round to a tenth of a pixel, so a fixation holds the same few values again and again.
        Span<(double Tangent, double Angle)> recent = stackalloc (double, double)[256];
        foreach (ref var value in values)
        {
            value = (value - Centre) * Scale;
            if (IsTangent && !double.IsNaN(value))
            {
                ref var slot = ref recent[(int)((BitConverter.DoubleToUInt64Bits(value) * 0x9E3779B97F4A7C15) >> 56)];
                slot = slot.Tangent == value ? slot : (value, Portable.Atan(value) * (180 / Math.PI));
                value = slot.Angle;
            }
        }
    }
}

/// <summary>How a file's positions become degrees, right and up positive.</summary>
internal sealed record Projection(AxisMap X, AxisMap Y)
{
    /// <summary>The unit that the positions were said to have, where that can be wrong.</summary>
    public PositionUnit? Unit { get; init; }

    public static Projection Of(PositionUnit unit, Screen? screen)
    {
        var scale = unit switch { PositionUnit.Arcmin => 1.0 / 60, PositionUnit.Rad => 180 / Math.PI, _ => 1 };
        return (unit == PositionUnit.Px ? OfPixels(screen ?? new()) : new(new(0, scale), new(0, scale))) with { Unit = unit };
    }

    /// <summary>Per axis atan(offset from the centre / distance), the centre at (pixels − 1)/2 from the first pixel.</summary>
    public static Projection OfPixels(Screen screen, double left = 0, double top = 0)
    {
        if (screen is not { Width: > 0 and var width, Height: > 0 and var height, Distance: > 0 and var distance }
            || screen.Pixels is not [> 0 and var across, > 0 and var down])
        {
            throw Lacks(screen.Lacking());
        }

        var (x, y) = screen.Origin == ScreenOrigin.Centre ? (0, 0) : (left + ((across - 1) / 2.0), top + ((down - 1) / 2.0));
        var up = screen.Origin is null or ScreenOrigin.TopLeft ? -1 : 1;
        return new(new(x, width / across / distance, true), new(y, up * height / down / distance, true));
    }

    /// <summary>For positions from 0, 0 at the bottom left to 1, 1 at the top right.</summary>
    public static Projection OfFractions(Screen? screen) => screen is { Width: { } width, Height: { } height, Distance: { } distance }
        ? new(new(0.5, width / distance, true), new(0.5, height / distance, true))
        : throw Lacks((screen ?? new()).Lacking(pixels: false));

    private static StepException Lacks(IEnumerable<string> lacking) =>
        new($"To turn the file's positions into degrees, give your own values for screen: {{{string.Join(", ", lacking)}}}.");
}
