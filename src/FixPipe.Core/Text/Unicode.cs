using System.Globalization;
using System.Text;

namespace FixPipe.Core;

/// <summary>Canonical equivalence (Unicode Standard Annex 15). <see cref="string.Normalize()"/> does nothing without culture data.</summary>
internal static class Unicode
{
    private const int FirstSyllable = 0xAC00, Syllables = 11_172, Vowels = 21, Finals = 28;

    private static readonly Lazy<Dictionary<int, int[]>> Parts = new(() => Read(UnicodeData.Decompositions).ToDictionary(row => row[0], row => row[1..]));

    private static readonly Lazy<Dictionary<int, int>> Classes = new(() => Read(UnicodeData.CombiningClasses)
        .SelectMany(run => Enumerable.Range(run[0], run[1] - run[0] + 1).Select(point => KeyValuePair.Create(point, run[2]))).ToDictionary());

    /// <summary>The decomposed form, which two texts share exactly when they share the composed one.</summary>
    public static string Canonical(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        List<int> points = [];
        foreach (var rune in text.EnumerateRunes())
        {
            Add(points, rune.Value);
        }

        return string.Concat(points.Select(char.ConvertFromUtf32));
    }

    private static void Add(List<int> points, int point)
    {
        if (point - FirstSyllable is >= 0 and < Syllables and var syllable)
        {
            points.AddRange(0x1100 + (syllable / (Vowels * Finals)), 0x1161 + (syllable / Finals % Vowels));
            points.AddRange(syllable % Finals > 0 ? [0x11A7 + (syllable % Finals)] : []);
        }
        else if (Parts.Value.TryGetValue(point, out var parts))
        {
            Array.ForEach(parts, part => Add(points, part));
        }
        else
        {
            // Accents on one letter stand in the order of their classes.
            var (at, own) = (points.Count, Classes.Value.GetValueOrDefault(point));
            while (own > 0 && at > 0 && Classes.Value.GetValueOrDefault(points[at - 1]) > own)
            {
                at--;
            }

            points.Insert(at, point);
        }
    }

    private static IEnumerable<int[]> Read(string table) => table.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
        .Select(entry => Array.ConvertAll(entry.Split(':'), digits => int.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture)));
}
