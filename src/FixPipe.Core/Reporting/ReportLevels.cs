using System.Buffers;

namespace FixPipe.Core;

/// <summary>How the values of one key are shown.</summary>
internal sealed record ReportLevels : IChecked
{
    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789abcdefABCDEF");

    // Okabe and Ito's and Tol's shades, which colour-blind readers can tell apart.
    private static readonly OrderedDictionary<string, string> Named = new()
    {
        ["blue"] = "#0072B2",
        ["red"] = "#D55E00",
        ["green"] = "#009E73",
        ["pink"] = "#CC79A7",
        ["orange"] = "#E69F00",
        ["sky"] = "#56B4E9",
        ["indigo"] = "#332288",
        ["wine"] = "#882255",
        ["purple"] = "#AA4499",
        ["black"] = "#000000",
        ["grey"] = "#8C8C8C",
        ["gray"] = "#8C8C8C",
    };

    [Param("The key's values in order; those not listed follow.")]
    public required IReadOnlyList<string> Order { get; init; }

    [Param("A colour for each value in order: blue, red, green, pink, orange, sky, indigo, wine, purple, black, grey, or \"#RRGGBB\".")]
    public IReadOnlyList<string>? Colours { get; init; }

    [Param("The words to print for each value in order.")]
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>The colour as #RRGGBB, or null if it is none.</summary>
    public static string? Hex(string colour) =>
        colour is ['#', .. { Length: 6 } digits] && !digits.AsSpan().ContainsAnyExcept(HexDigits) ? colour : Named.GetValueOrDefault(colour);

    public IEnumerable<Problem> Check(IOutline pipeline)
    {
        if (Order is null)
        {
            yield break;
        }

        foreach (var (name, list) in new[] { ("order", Order), ("colours", Colours), ("names", Names) })
        {
            if (list is not null && list.Count != Order.Count)
            {
                yield return new(name, $"order lists {Prose.Count(Order.Count, "value")}, so {name} needs as many, not {list.Count}.");
            }
            else if (name != "colours" && list?.CountBy(text => text).FirstOrDefault(text => text.Value > 1).Key is { } twice)
            {
                yield return new(name, $"{twice} is listed twice.");
            }
        }

        foreach (var colour in (Colours ?? []).Where(colour => Hex(colour) is null))
        {
            yield return new("colours", $"{Suggestion.Unknown("colour", colour, Named.Keys)} Any other is written in quotes, as \"#0072B2\".");
        }
    }
}
