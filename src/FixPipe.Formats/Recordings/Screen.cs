namespace FixPipe.Formats;

internal enum ScreenOrigin
{
    TopLeft,
    BottomLeft,
    Centre,
}

/// <summary>The display on which gaze was measured. What a pipeline leaves out may come from the file.</summary>
internal sealed record Screen
{
    [Param("The width of the picture.", Unit.Metres, Positive = true)]
    public double? Width { get; init; }

    [Param("The height of the picture.", Unit.Metres, Positive = true)]
    public double? Height { get; init; }

    [Param("From the eye to the centre of the screen.", Unit.Metres, Positive = true)]
    public double? Distance { get; init; }

    [Param("The resolution, as [width, height].", Positive = true, Length = 2)]
    public IReadOnlyList<int>? Pixels { get; init; }

    [Param("Where position 0, 0 lies. From top_left, the usual one, y grows downwards; from the others upwards.")]
    public ScreenOrigin? Origin { get; init; }

    /// <summary>This screen, with what it lacks taken from the other.</summary>
    public Screen Or(Screen? other) => other is null ? this : new()
    {
        Width = Width ?? other.Width,
        Height = Height ?? other.Height,
        Distance = Distance ?? other.Distance,
        Pixels = Pixels ?? other.Pixels,
        Origin = Origin ?? other.Origin,
    };

    /// <summary>The parameters that a conversion still needs, as a pipeline would write them.</summary>
    public IEnumerable<string> Lacking(bool pixels = true) => new[]
    {
        Width is > 0 ? null : "width: 53 cm", Height is > 0 ? null : "height: 30 cm", Distance is > 0 ? null : "distance: 60 cm",
        !pixels || Pixels is [> 0, > 0] ? null : "pixels: [1920, 1080]",
    }.OfType<string>();

    public override string ToString() => string.Join(", ", new[]
    {
        Pixels is [var w, var h] ? $"{w} × {h} pixels" : null,
        Width is { } width && Height is { } height ? $"{Number.Short(width * 100)} × {Number.Short(height * 100)} cm" : null,
        Distance is { } distance ? $"viewed from {Number.Short(distance * 100)} cm" : null,
    }.OfType<string>());
}
