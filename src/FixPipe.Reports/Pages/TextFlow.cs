using System.Text.RegularExpressions;
using OxyPlot;

namespace FixPipe.Reports;

/// <summary>Breaks text into lines.</summary>
internal static partial class TextFlow
{
    private const double ScriptScale = 0.7;

    public static OxyColor Grey { get; } = OxyColor.Parse("#666666");

    /// <summary>Neither the first nor the last line is left alone on a page.</summary>
    public static List<Strip> Lines(RichText text, double size, double before, double left = 0, double hanging = 0)
    {
        var lines = Wrap(text, size, left, Strip.Width - left, hanging);
        bool Tied(int line) => line < lines.Count - 1 && (line == 0 || line == lines.Count - 2);
        return [.. lines.Select((line, i) => new Strip(size * 1.42, line) { Before = i == 0 ? before : 0, KeepWithNext = Tied(i) })];
    }

    /// <summary>The words of each line, whose baseline is at y = size.</summary>
    public static List<List<Words>> Wrap(RichText text, double size, double left, double right, double hanging = 0)
    {
        List<List<Words>> lines = [[]];
        var x = left;
        right += 1e-6;
        foreach (var word in WordsOf(text, size))
        {
            if (lines[^1].Count > 0 && x + word.Sum(piece => piece.Lettering.Width(piece.Text.TrimEnd(' '))) > right)
            {
                lines.Add([]);
                x = left + hanging;
            }

            foreach (var piece in word)
            {
                // Only a word that is longer than a line is cut.
                var lettering = piece.Lettering;
                for (var rest = piece.Text; rest.Length > 0;)
                {
                    var count = lettering.Width(rest.TrimEnd(' ')) <= right - x ? rest.Length : lettering.Fitting(rest, right - x);
                    Append(lines[^1], piece with { X = x, Text = rest[..count] });
                    (x, rest) = (x + lettering.Width(rest[..count]), rest[count..]);
                    if (rest.Length > 0)
                    {
                        lines.Add([]);
                        x = left + hanging;
                    }
                }
            }
        }

        return lines;
    }

    /// <summary>Where a line's last letter ends.</summary>
    public static double End(List<Words> line) => line is [.., var last] ? last.X + last.Lettering.Width(last.Text.TrimEnd(' ')) : 0;

    public static IEnumerable<Strip> Kept(IEnumerable<Strip> strips) => strips.Select(strip => strip with { KeepWithNext = true });

    public static List<Strip> Caption(string label, RichText text, double before) => Lines(RichText.Bold(label + ". ") + text, 8, before);

    private static void Append(List<Words> line, Words words)
    {
        if (line.Count > 0 && line[^1].Lettering == words.Lettering && line[^1].Y == words.Y)
        {
            line[^1] = line[^1] with { Text = line[^1].Text + words.Text };
        }
        else
        {
            line.Add(words);
        }
    }

    /// <summary>Each word with its trailing space, in pieces where the style changes within it.</summary>
    private static IEnumerable<List<Words>> WordsOf(RichText text, double size)
    {
        List<Words> word = [];
        foreach (var phrase in text.Phrases)
        {
            var (scale, drop) = phrase.Level switch { Level.Subscript => (ScriptScale, 0.2), Level.Superscript => (ScriptScale, -0.33), _ => (1, 0) };
            var lettering = new Lettering(Math.Round(size * scale, 2), phrase.Face) { Colour = phrase.Quiet ? Grey : OxyColors.Black };
            Words Piece(string letters) => new(0, size * (1 + drop), letters, lettering);
            var pieces = Unbroken().Replace(PlainText.Clean(phrase.Text), "\u00A0").Split(' ');
            for (var i = 0; i < pieces.Length - 1; i++)
            {
                if (word.Count > 0 || pieces[i].Length > 0)
                {
                    yield return [.. word, Piece(pieces[i] + " ")];
                    word = [];
                }
            }

            word.AddRange(pieces[^1].Length > 0 ? [Piece(pieces[^1])] : []);
        }

        yield return word;
    }

    // A number stays on the line of its unit, and a sign, a panel's letter or "Fig." on that of what it belongs to.
    [GeneratedRegex(@"(?<=\d) (?=%|(m?s|k?Hz|deg|arcmin|[cmµ]m)\b)| (?=[±=×≤] )|(?<= [±=×≤]|\bFigs?\.?|--set|\. \([a-z]\)) ")]
    private static partial Regex Unbroken();
}
