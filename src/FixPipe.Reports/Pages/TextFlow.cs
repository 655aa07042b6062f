using System.Text.RegularExpressions;
using OxyPlot;

namespace FixPipe.Reports;

/// <summary>Breaks phrases into lines.</summary>
internal static partial class TextFlow
{
    public static OxyColor Grey { get; } = OxyColor.Parse("#666666");

    /// <summary>Neither the first nor the last line is left alone on a page.</summary>
    public static List<Strip> Lines(IEnumerable<Phrase> phrases, double size, double before, double left = 0, double hanging = 0)
    {
        List<List<Words>> lines = [[]];
        double x = left, right = Strip.Width - left;
        foreach (var word in WordsOf(phrases, size))
        {
            if (lines[^1].Count > 0 && x + word.Sum(piece => piece.Lettering.Width(piece.Text.TrimEnd(' '))) > right)
            {
                lines.Add([]);
                x = left + hanging;
            }

            foreach (var (text, lettering) in word)
            {
                // Only a word that is longer than a line is cut.
                for (var rest = text; rest.Length > 0;)
                {
                    var count = lettering.Width(rest.TrimEnd(' ')) <= right - x ? rest.Length : lettering.Fitting(rest, right - x);
                    Append(lines[^1], new Words(x, size, rest[..count], lettering));
                    (x, rest) = (x + lettering.Width(rest[..count]), rest[count..]);
                    if (rest.Length > 0)
                    {
                        lines.Add([]);
                        x = left + hanging;
                    }
                }
            }
        }

        bool Tied(int line) => line < lines.Count - 1 && (line == 0 || line == lines.Count - 2);
        return [.. lines.Select((line, i) => new Strip(size * 1.42, line) { Before = i == 0 ? before : 0, KeepWithNext = Tied(i) })];
    }

    public static IEnumerable<Strip> Kept(IEnumerable<Strip> strips) => strips.Select(strip => strip with { KeepWithNext = true });

    public static List<Strip> Caption(string label, string text, double before) => Lines([new(label + ". ", Face.Bold), text], 8, before);

    private static void Append(List<Words> line, Words words)
    {
        if (line.Count > 0 && line[^1].Lettering == words.Lettering)
        {
            line[^1] = line[^1] with { Text = line[^1].Text + words.Text };
        }
        else
        {
            line.Add(words);
        }
    }

    /// <summary>Each word with its trailing space, in pieces where the face changes within it.</summary>
    private static IEnumerable<List<(string Text, Lettering Lettering)>> WordsOf(IEnumerable<Phrase> phrases, double size)
    {
        List<(string, Lettering)> word = [];
        foreach (var phrase in phrases)
        {
            var lettering = new Lettering(size, phrase.Face) { Colour = phrase.Quiet ? Grey : OxyColors.Black };
            var pieces = Unbroken().Replace(PlainText.Clean(phrase.Text), "\u00A0").Split(' ');
            for (var i = 0; i < pieces.Length - 1; i++)
            {
                if (word.Count > 0 || pieces[i].Length > 0)
                {
                    yield return [.. word, (pieces[i] + " ", lettering)];
                    word = [];
                }
            }

            word.AddRange(pieces[^1].Length > 0 ? [(pieces[^1], lettering)] : []);
        }

        yield return word;
    }

    // A number stays on the line of its unit, and a sign, a panel's letter or "Fig." on that of what it belongs to.
    [GeneratedRegex(@"(?<=\d) (?=%|(m?s|k?Hz|deg|arcmin|[cmµ]m)\b)| (?=[±=×≤] )|(?<= [±=×≤]|\bFigs?\.?|--set|\. \([a-z]\)) ")]
    private static partial Regex Unbroken();
}
