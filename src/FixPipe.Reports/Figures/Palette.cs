using OxyPlot;

namespace FixPipe.Reports;

/// <summary>How the series of one label are drawn.</summary>
internal sealed record Look(OxyColor Colour, MarkerType Marker, double[]? Dashes = null)
{
    /// <summary>Counts the labels before it that have the same colour, so that their bars can be paler.</summary>
    public int Shade { get; init; }

    public OxyColor Faded(double opacity) => OxyColor.FromAColor((byte)Math.Round(255 * opacity), Colour);

    public double[]? DashesOf(Series series) => series is Line { Dashed: true } or Rule { Dashed: true } ? [4, 2.5] : Dashes;
}

/// <summary>Gives each label of a figure one look throughout.</summary>
internal sealed class Palette
{
    public const double BandOpacity = 0.18;
    public const double ShadingOpacity = 0.38;

    // Okabe and Ito's colours for colour-blind readers. Their yellow is lost on white paper, so Tol's indigo and wine end the list.
    private static readonly OxyColor[] Colours = Parse("#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #332288 #882255");

    // Further colours of Tol's, for a figure whose panels each have few labels but many between them.
    private static readonly OxyColor[] Spares = Parse("#999933 #AA4499 #117733 #661100");
    private static readonly OxyColor[] Viridis = Parse("#440154 #472D7B #3B528B #2C728E #21918C #28AE80 #5EC962 #ADDC30 #FDE725");
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];
    private static readonly double[]?[] Patterns = [null, [1, 1.5], [6, 1.5, 1, 1.5], [9, 2]];

    private readonly Dictionary<(Tone, string), Look> looks = [];

    public Palette(IReadOnlyList<Panel> panels)
    {
        var crowded = panels.Any(panel => panel.Series.Where(s => s.Tone == Tone.Colour).Select(Owner).Distinct().Count() > Colours.Length);
        OxyColor[] colours = crowded ? Colours : [.. Colours, .. Spares];

        // Curves get the strongest colours. Beside labelled series, one without a label gets a colour that the legend never uses.
        var ranked = panels.SelectMany(panel => panel.Series).Where(s => s is not HeatMap).OrderBy(s => s is Shading or Rule or Underline).ToList();
        var named = ranked.Exists(s => s is { Tone: Tone.Colour } and not (Shading or Rule) && Owner(s).Length > 0);
        string[] labels = [.. Labels(ranked.Where(s => s.Tone == Tone.Colour)).Where(label => !named || label.Length > 0)];
        looks[(Tone.Colour, "")] = new(OxyColor.Parse("#55626F"), MarkerType.Circle);
        var chosen = ranked.Where(s => s is { Tone: Tone.Colour, Colour: not null }).DistinctBy(Owner).ToDictionary(Owner, s => OxyColor.Parse(s.Colour));
        OxyColor[] free = [.. colours.Except(chosen.Values)];
        string[] rest = [.. labels.Except(chosen.Keys)];
        foreach (var (i, label) in rest.Index())
        {
            var colour = rest.Length <= free.Length ? free[i] : Ramp(0.9 * i / Math.Max(1, rest.Length - 1));
            looks[(Tone.Colour, label)] = new(colour, Markers[i % Markers.Length]);
        }

        // Labels that were given one colour are told apart by pattern and shape.
        foreach (var (i, (label, colour)) in chosen.GroupBy(entry => entry.Value).SelectMany(alike => alike.Index()))
        {
            looks[(Tone.Colour, label)] = new(colour, Markers[i % Markers.Length], Patterns[i % Patterns.Length]) { Shade = i % Patterns.Length };
        }

        // Black and grey series that have labels are told apart by pattern and shape.
        static bool Dashed(Series series) => series is Line { Dashed: true } or Rule { Dashed: true };
        foreach (var alike in ranked.Where(s => s.Tone != Tone.Colour).GroupBy(s => (s.Tone, Dashed(s), s is Line or Rule ? typeof(Line) : s.GetType())))
        {
            foreach (var (i, label) in alike.Select(Owner).Distinct().Index())
            {
                var (colour, k) = (alike.Key.Tone == Tone.Ink ? OxyColors.Black : OxyColor.Parse("#8C8C8C"), label.Length == 0 ? 0 : i % Markers.Length);
                looks.TryAdd((alike.Key.Tone, label), new(colour, Markers[k], Patterns[k]));
            }
        }
    }

    public Look this[Series series] => looks[(series.Tone, Owner(series))];

    /// <summary>Bars are pale where dots lie on them.</summary>
    public OxyColor Fill(Bars bars) => this[bars].Faded((bars.Faint ? 0.35 : 0.7) / (1 + this[bars].Shade));

    /// <summary>Viridis from 0 to 1, which keeps its order in grey and for colour-blind readers.</summary>
    public static OxyColor Ramp(double share)
    {
        var place = Math.Clamp(share, 0, 1) * (Viridis.Length - 1);
        var below = Math.Min((int)place, Viridis.Length - 2);
        return OxyColor.Interpolate(Viridis[below], Viridis[below + 1], place - below);
    }

    /// <summary>The label whose look a series has.</summary>
    public static string Owner(Series series) => series.Tone == Tone.Colour ? series.ColourOf ?? series.Label : series.Label;

    // Conditions take their colours in alphabetical order, so that each keeps its own in a figure that lists them otherwise.
    private static IEnumerable<string> Labels(IEnumerable<Series> all)
    {
        static IEnumerable<Key> Conditions(Series series) => series.Keys.Where(key => key.Role == KeyRole.Group && !Subjects.IsName(key.Name));
        return all.DistinctBy(Owner).GroupBy(series => string.Join(' ', Conditions(series).Select(key => key.Name)))
            .SelectMany(alike => alike.OrderBy(series => string.Join(' ', Conditions(series).Select(key => key.Value)), NaturalOrder.Instance))
            .Select(Owner);
    }

    private static OxyColor[] Parse(string colours) => [.. colours.Split(' ').Select(OxyColor.Parse)];
}
