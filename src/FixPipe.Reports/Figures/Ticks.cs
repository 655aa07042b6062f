namespace FixPipe.Reports;

/// <summary>The labelled and the bare ticks of an axis, as positions.</summary>
internal sealed record Ticks(IReadOnlyList<(double At, string Label)> Major, IReadOnlyList<double> Minor)
{
    private static readonly int[] Steps = [1, 2, 5];
    private static readonly int[] Strides = [1, 2, 3, 5, 10, 20, 50, 100, 200, 500];

    /// <summary>The densest round ticks whose labels keep apart; <paramref name="room"/> is what a label needs of the length.</summary>
    public static Ticks For(Scale scale, double length, Func<string, double> room)
    {
        if (scale.Axis.Factor != 1)
        {
            return Converted(scale, length, room);
        }

        bool Fits(Ticks ticks) => ticks.Major.Zip(ticks.Major.Skip(1))
            .All(pair => (pair.Second.At - pair.First.At) / scale.Length * length >= (room(pair.First.Label) + room(pair.Second.Label)) / 2);

        var candidates = scale.Axis.Categories.Count > 0 ? Categories(scale) : scale.Axis.Log ? Logarithmic(scale) : Linear(scale.Low, scale.High);
        Ticks? crowded = null;
        foreach (var ticks in candidates)
        {
            // One number alone gives no scale, so the outer two of the denser ticks are better.
            if (Fits(ticks))
            {
                return ticks.Major.Count < 2 && crowded is { Major.Count: >= 2 } && scale.Axis.Categories.Count == 0
                    ? crowded with { Major = [crowded.Major[0], crowded.Major[^1]] }
                    : ticks;
            }

            crowded = ticks;
        }

        return new([], []);
    }

    /// <summary>Ticks that are round in the unit shown, at their places in the unit of the data.</summary>
    private static Ticks Converted(Scale scale, double length, Func<string, double> room)
    {
        var (times, plus) = scale.Axis.Log ? (1.0, Portable.Log10(scale.Axis.Factor)) : (scale.Axis.Factor, 0.0);
        var shown = For(new(scale.Axis with { Factor = 1 }, (scale.Low * times) + plus, (scale.High * times) + plus), length, room);
        double Back(double at) => Math.Clamp((at - plus) / times, scale.Low, scale.High);
        return new([.. shown.Major.Select(tick => (Back(tick.At), tick.Label))], [.. shown.Minor.Select(Back)]);
    }

    private static IEnumerable<Ticks> Categories(Scale scale) => Enumerable.Range(1, scale.Axis.Categories.Count).Select(stride => new Ticks(
        [.. scale.Axis.Categories.Select((name, i) => (At: (double)i, Label: PlainText.Clean(name))).Where(t => t.At % stride == 0 && scale.Holds(t.At))],
        []));

    private static IEnumerable<Ticks> Linear(double low, double high)
    {
        for (int exponent = Numerals.Exponent(high - low) - 1, last = exponent + 3; exponent <= last; exponent++)
        {
            foreach (var step in Steps.Select(step => step * Numerals.PowerOfTen(exponent)).Where(step => (high - low) / step <= 11))
            {
                var first = Math.Ceiling((low / step) - 1e-9);
                var count = (int)(Math.Floor((high / step) + 1e-9) - first + 1);
                double[] values = [.. Enumerable.Range(0, Math.Max(count, 0)).Select(i => Number.Round((first + i) * step, 15))];
                var powers = Math.Max(Math.Abs(low), Math.Abs(high)) < 5e-4 || step >= 1e5;
                yield return new([.. values.Select(v => (v, powers ? Numerals.Scientific(v) : Numerals.Fixed(v, Math.Max(0, -exponent))))], []);
            }
        }
    }

    private static IEnumerable<Ticks> Logarithmic(Scale scale)
    {
        int[] decades = [.. Enumerable.Range((int)Math.Floor(scale.Low), (int)Math.Ceiling(scale.Length) + 2)];
        double[] Values(IEnumerable<int> multiples) =>
            [.. decades.SelectMany(d => multiples.Select(m => Number.Round(m * Numerals.PowerOfTen(d), 1))).Where(v => scale.Holds(scale.Position(v)))];

        double[] minor = [.. Values(scale.Length <= 8 ? Enumerable.Range(1, 9) : scale.Length <= 40 ? [1] : []).Select(scale.Position)];
        Ticks Plain(IEnumerable<double> values) =>
            new([.. values.Select(v => (scale.Position(v), v is >= 1e-3 and < 1e5 ? Numerals.Exact(v) : Numerals.Scientific(v)))], minor);
        Ticks Powers(int stride) => new([.. decades.Where(d => d % stride == 0 && scale.Holds(d)).Select(d => ((double)d, Numerals.Power(d)))], minor);

        return decades.Count(d => scale.Holds(d)) >= 2 ? Strides.Select(Powers)
            : Values(Steps).Length >= 3 ? [Plain(Values(Steps)), Plain(Values([1, 3])), Plain(Values([1]))]
            : Linear(Portable.Exp10(scale.Low), Portable.Exp10(scale.High))
                .Select(ticks => new Ticks([.. ticks.Major.Select(tick => (scale.Position(tick.At), tick.Label))], minor));
    }
}
