namespace FixPipe.Formats;

/// <summary>What the sidecars say about where positions lie: their units and coordinate system, and the screen with its origin.</summary>
internal static class BidsFrame
{
    private const string Stimulus = "StimulusPresentation";

    /// <summary>The screen; without an origin where the file's is none that FixPipe knows.</summary>
    public static Screen ScreenOf(BidsSidecar events)
    {
        var size = events.Numbers(Stimulus, "ScreenSize");
        return new()
        {
            Width = size is [> 0, > 0] ? size[0] : null,
            Height = size is [> 0, > 0] ? size[1] : null,
            Distance = events.Numbers(Stimulus, "ScreenDistance") switch { [> 0 and var only] => only, [_, _, > 0 and var depth] => depth, _ => null },
            Pixels = events.Numbers(Stimulus, "ScreenResolution") is [> 0 and < 1e6 and var across, > 0 and < 1e6 and var down]
                ? [(int)across, (int)down] : null,
            Origin = OriginWords(events) switch
            {
                ["left", "top"] => ScreenOrigin.TopLeft,
                ["bottom", "left"] => ScreenOrigin.BottomLeft,
                ["center" or "centre"] => ScreenOrigin.Centre,
                _ => null,
            },
        };
    }

    public static PositionUnit? UnitOf(BidsSidecar sidecar, string column) => Header.Plain(UnitText(sidecar, column).Replace("°", "deg")) switch
    {
        "mm" or "millimeter" or "millimeters" => PositionUnit.Mm,
        "cm" or "centimeter" or "centimeters" => PositionUnit.Cm,
        "m" or "meter" or "meters" => PositionUnit.M,
        var other => Header.PositionUnitOf(other),
    };

    /// <summary>Each axis may have a unit of its own.</summary>
    public static Projection Project(DataFile file, BidsSidecar sidecar, BidsSidecar events, ReadGaze step)
    {
        var screen = ScreenOf(events);
        var (x, y) = (UnitOf(sidecar, "x_coordinate"), UnitOf(sidecar, "y_coordinate"));
        if (x is null && step.Unit is null && UnitText(sidecar, "x_coordinate") is { Length: > 0 } unknown)
        {
            throw new StepException($"The sidecar gives x_coordinate in \"{Excerpt.Of(unknown)}\", which FixPipe cannot turn into degrees. Set unit.");
        }

        if (x is not (PositionUnit.Deg or PositionUnit.Rad or PositionUnit.Arcmin))
        {
            if (step.Unit is null && sidecar.Text("SampleCoordinateSystem") is not (null or "gaze-on-screen") and var system)
            {
                throw new StepException($"The SampleCoordinateSystem is {Excerpt.Of(system)}, so the positions do not lie on the stimulus screen. "
                    + "Set unit, and the screen that they do lie on.");
            }

            if (screen.Origin is null && step.Screen?.Origin is null && OriginWords(events) is [_, ..] words)
            {
                throw new StepException($"ScreenOrigin is {Excerpt.Of(string.Join(' ', words))}, which FixPipe cannot convert. "
                    + "It knows top left, bottom left and center center. If the sidecar is wrong, set the origin of screen.");
            }
        }

        var across = step.ProjectionFor(file, x, screen);
        return y is null || y == x || step.Unit is not null ? across : across with { Y = step.ProjectionFor(file, y, screen).Y, Unit = null };
    }

    private static string UnitText(BidsSidecar sidecar, string column) => sidecar.Text(column, "Units") ?? sidecar.Text("SampleCoordinateUnits") ?? "";

    // The standard puts the vertical word first, but data sets have both orders.
    private static List<string> OriginWords(BidsSidecar events) =>
        [.. events.Texts(Stimulus, "ScreenOrigin").SelectMany(text => text.Split(' ', '-', '_')).Select(Header.Plain).Distinct().Order(StringComparer.Ordinal)];
}
