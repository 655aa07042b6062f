namespace FixPipe.Steps.Neurons.Synchrony;

/// <summary>The figures of Dale and Cullen (2015, Figs 1 to 3). A population has too many units to draw, so some show the first few.</summary>
internal static class SynchronyPlot
{
    private const int MostUnits = 8, MostRates = 4, MostCorrelograms = 9, MostPairs = 100;
    private const double SecondsShown = 10;

    private static readonly Rule Zero = new(0) { Tone = Tone.Muted };

    public static Figure Tuning(Table lines, Table rates)
    {
        var units = Groups(lines, field => field.IsKey);
        var clouds = Groups(rates, field => field.IsKey).ToDictionary(cloud => cloud.Keys, cloud => cloud.Table);
        Panel Draw((Keys Keys, Table Table) unit)
        {
            double[] x = clouds[unit.Keys].Numbers(Synchrony.Tuning.Position.Name), ends = [x.Min(), x.Max()];
            double slope = unit.Table.Numbers(Synchrony.Tuning.Slope.Name)[0], intercept = unit.Table.Numbers(Synchrony.Tuning.Intercept.Name)[0];
            Series[] series = [new Points(x, clouds[unit.Keys].Numbers(SpikeTrains.Rate.Name)),
                new Line(ends, [.. ends.Select(end => intercept + (slope * end))]) { Tone = Tone.Ink }];
            return new(Plot.Label(unit.Keys), new Axis(Synchrony.Tuning.Position.Title), new Axis(SpikeTrains.Rate.Title) { Min = 0 }, series)
            {
                Keys = unit.Keys,
            };
        }

        return new([.. units.Where(unit => clouds.ContainsKey(unit.Keys)).Take(MostUnits).Select(Draw)])
        {
            Remark = First(MostUnits, units.Count, "units"),
        };
    }

    public static Figure Pairs(Table pairs, Table rates)
    {
        var units = Groups(rates, field => field.IsKey);
        IEnumerable<Series> Draw(int row)
        {
            var first = pairs.KeysAt(row).With(SpikeTrains.UnitKey.Name, pairs[UnitPair.Keys[0].Name].Texts[row]);
            double slope = pairs.Numbers(Synchrony.Tuning.Slope.Name)[row], intercept = pairs.Numbers(Synchrony.Tuning.Intercept.Name)[row];
            return units.Where(unit => unit.Keys.Matches(first)).Select(unit => unit.Table.Numbers(SpikeTrains.Rate.Name))
                .Select(x => new Line([x.Min(), x.Max()], [intercept + (slope * x.Min()), intercept + (slope * x.Max())]) { Tone = Tone.Muted });
        }

        Series[] lines = [.. Enumerable.Range(0, Math.Min(pairs.RowCount, MostPairs)).SelectMany(Draw)];
        return new([new Panel("", new Axis("Rate of the first unit (Hz)"), new Axis("Rate of the second unit (Hz)"), lines)])
        {
            Remark = First(MostPairs, pairs.RowCount, "pairs"),
        };
    }

    public static Figure Rates(IReadOnlyList<Item> rates)
    {
        var shown = ItemPlot.Examples(rates, MostRates);
        var cut = false;
        Panel Draw(Item item)
        {
            var whole = item.Load<Table>();
            var times = whole.Numbers(SpikeTrains.Time.Name);
            var curve = Plot.Curve(whole.Where(row => times[row] <= times[0] + SecondsShown), SpikeTrains.Time, SpikeTrains.Rate);
            cut |= curve.X.Length < times.Length;
            var time = new Axis(SpikeTrains.Time.Title) { Min = curve.X.Length > 1 ? curve.X[0] : null, Max = curve.X.Length > 1 ? curve.X[^1] : null };
            return new(Plot.Label(item.Keys), time, new Axis(SpikeTrains.Rate.Title) { Min = 0 }, [curve]) { Keys = item.Keys };
        }

        return new([.. shown.Select(Draw)])
        {
            Columns = 1,
            Aspect = 0.25,
            ShareAxes = false,
            Remark = (ItemPlot.Sample(shown.Count, rates.Count, "curves") + (cut ? $" Curves end after {Quantity.Time(SecondsShown)}." : "")).Trim(),
        };
    }

    public static Figure ByPosition(Table table) => PerRecording(table, (title, rows) =>
    {
        var positions = Groups(rows, field => field.Name == PairLabels.Position.Name);
        double[] x = [.. positions.Select(group => Number.TryParse(group.Keys[0].Value, out var position) ? position : 0)];
        var axis = new Axis(PairLabels.Position.Title) { Categories = positions is [{ Keys: [{ Value: "" }] }] ? ["all"] : [] };
        Panel Draw(Field field, Field? ownError)
        {
            double[] means = [.. positions.Select(group => Descriptive.Mean(group.Table.Numbers(field.Name)))];
            double[] errors = [.. positions.Select(group => group.Table.RowCount == 1 && ownError is not null ? group.Table.Numbers(ownError.Name)[0]
                : Descriptive.Sd(group.Table.Numbers(field.Name)) / Math.Sqrt(group.Table.RowCount))];
            int[] order = [.. Enumerable.Range(0, x.Length).OrderBy(i => x[i])];
            double[] Each(Func<int, double> value) => [.. order.Select(value)];
            var points = new Points(Each(i => x[i]), Each(i => means[i]))
            {
                Joined = true,
                Lower = Each(i => means[i] - errors[i]),
                Upper = Each(i => means[i] + errors[i]),
            };
            return new(title, axis, new Axis(field.Title), [Zero, points]);
        }

        return [Draw(ExcessSynchrony.Expected, null), Draw(ExcessSynchrony.Excess, ExcessSynchrony.RawSem)];
    });

    public static Figure Sides(Table table) => PerRecording(table, (title, rows) =>
    {
        var positions = Descriptive.Present(rows[PairLabels.Position.Name].Numbers);
        if (positions.Distinct().Count() < 2)
        {
            throw new StepException("This figure needs synchrony at two or more eye positions. Give the step fixations.");
        }

        var pairs = Groups(rows, field => field.IsKey && field.Name != PairLabels.Position.Name);
        double quarter = (positions.Max() - positions.Min()) / 4, left = positions.Min() + quarter, right = positions.Max() - quarter;
        Panel Draw(Field field)
        {
            double[] Means(Func<double, bool> onSide) => [.. pairs.Select(pair =>
                Descriptive.Mean([.. pair.Table.Numbers(field.Name).Where((_, row) => onSide(pair.Table[PairLabels.Position.Name].Numbers[row]))]))];
            double[] x = Means(position => position < left), y = Means(position => position > right), all = Descriptive.Present([0, .. x, .. y]),
                ends = [all.Min(), all.Max()];
            return new($"{field.Label} {title}".TrimEnd(), new Axis("Gaze to the left (Hz)"), new Axis("Gaze to the right (Hz)"),
                [new Line(ends, ends) { Tone = Tone.Muted, Dashed = true }, new Points(x, y)]);
        }

        return [Draw(ExcessSynchrony.Expected), Draw(ExcessSynchrony.Excess)];
    });

    public static Figure Correlograms(Table curves, Table atZero)
    {
        var all = Groups(curves, field => field.IsKey);
        Panel Draw((Keys Keys, Table Table) curve)
        {
            var row = Enumerable.Range(0, atZero.RowCount).FirstOrDefault(i => curve.Keys.All(key => atZero[key.Name].Texts[i] == key.Value), -1);
            var spread = row < 0 ? 0 : 2 * atZero.Numbers(ExcessSynchrony.ExpectedSd.Name)[row];
            double[] lags = [.. curve.Table.Numbers(ExcessSynchrony.Lag.Name).Select(lag => 1000 * lag)],
                expected = curve.Table.Numbers(ExcessSynchrony.Expected.Name);
            double[] lower = [.. expected.Select(e => Math.Max(e - spread, 0))], upper = [.. expected.Select(e => e + spread)];
            Series[] series =
            [
                new Line(lags, expected) { Label = "expected", Tone = Tone.Muted, Lower = lower, Upper = upper },
                new Line(lags, curve.Table.Numbers(ExcessSynchrony.Raw.Name)) { Label = "observed" },
            ];
            return new(Title(curve.Keys), new Axis("Lag (ms)"), new Axis(ExcessSynchrony.Raw.Title) { Min = 0 }, series) { Keys = curve.Keys };
        }

        return new([.. all.Take(MostCorrelograms).Select(Draw)])
        {
            Columns = Math.Clamp(all.Count, 1, 3),
            Remark = First(MostCorrelograms, all.Count, "correlograms"),
        };
    }

    private static string Title(Keys keys) => string.Join(", ", new[]
    {
        Plot.Label(keys.Filter(key => key.Name is not ("unit_a" or "unit_b" or "position" or "distance"))),
        $"units {keys["unit_a"]} and {keys["unit_b"]}",
        keys["position"] is { Length: > 0 } position ? $"{position.Replace('-', '−')} deg" : "",
    }.Where(part => part.Length > 0));

    private static string First(int most, int all, string what) => all > most ? $"The first {most} of {all} {what} are shown." : "";

    private static IReadOnlyList<(Keys Keys, Table Table)> Groups(Table table, Func<Field, bool> by) => table.RowCount == 0 ? [] : table.GroupBy(by);

    // Pairs of all subjects and sessions are shown together; only unlike things get panels of their own.
    private static Figure PerRecording(Table table, Func<string, Table, Panel[]> draw) =>
        new([.. Groups(table, field => field.Role == KeyRole.Distinct)
            .SelectMany(group => draw(Plot.Label(group.Keys), group.Table).Select(panel => panel with { Keys = group.Keys }))])
        {
            Columns = 2,
            ShareAxes = false,
        };
}
