using FixPipe.Steps.Statistics;

namespace FixPipe.Steps.Neurons.Motoneurons;

/// <summary>The figures of Ben-Shushan et al. (2022, Figs 1 and 2).</summary>
internal static class MotoneuronPlot
{
    private static readonly double[] BinWidths = [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2];

    public static Figure Kernels(Table fits) => PerPopulation(fits, 2, (title, units) =>
    {
        double[] times = [.. Enumerable.Range(0, 501).Select(i => i / 1000.0)];
        double[][] kernels = [.. Enumerable.Range(0, units.RowCount).Select(row => RateModel.Of(units, row)).Where(model => model.CanBeInverted)
            .Select(model => Array.ConvertAll(times, time => Decoder.Kernel(model, time - model.Delay)))];
        var mean = new Line(times, [.. times.Select((_, i) => Descriptive.Mean([.. kernels.Select(kernel => kernel[i])]))])
        {
            Label = "mean over units",
            Tone = Tone.Ink,
        };
        return
        [
            new(title, new Axis("Time after a spike (s)"), new Axis("Kernel (deg per spike)"),
                [.. kernels.Select(kernel => new Line(times, kernel) { Tone = Tone.Muted }), mean]),
            new(title, new Axis(FitMotoneuron.Fast.Title), new Axis(FitMotoneuron.Slow.Title) { Min = 0 },
                [new Points(units.Numbers(FitMotoneuron.Fast.Name), units.Numbers(FitMotoneuron.Slow.Name))]),
        ];
    });

    public static Figure Correlations(Table table, Field r, Table deviations)
    {
        var figure = PerPopulation(table, 2, (title, units) => [Histogram(title, r, units.Numbers(r.Name), [])]);
        if (deviations.RowCount == 0)
        {
            return figure;
        }

        var (keys, cloud) = deviations.GroupBy(field => field.IsKey)[0];
        double[] x = cloud.Numbers(RatePrediction.Predicted.Name), y = cloud.Numbers(RatePrediction.Observed.Name), ends = [x.Min(), x.Max()];
        Series[] series = [new Points(x, y), new Line(ends, [.. ends.Select(LineFit.Of(x, y).At)]) { Tone = Tone.Ink }];
        var example = new Panel(Plot.Label(keys), new Axis("Predicted deviation (Hz)"), new Axis("Observed deviation (Hz)"), series);
        return figure with { Panels = [example, .. figure.Panels] };
    }

    public static Figure CentralShare(Table table) => PerPopulation(table, 3, (title, units) =>
    {
        double[] errors = [.. units.Numbers(CentralSource.ChiError.Name)], chi = [.. units.Numbers(CentralSource.Chi.Name)];
        Array.Sort(errors, chi);
        var mean = new Rule(Estimates.Weighted(chi, errors).Mean) { Tone = Tone.Ink };
        var ranked = new Points([.. chi.Select((_, i) => i + 1.0)], chi)
        {
            Lower = [.. chi.Zip(errors, (c, e) => c - e)],
            Upper = [.. chi.Zip(errors, (c, e) => c + e)],
        };
        var zero = new Rule(0) { Tone = Tone.Muted };
        return
        [
            Histogram(title, CentralSource.R, units.Numbers(CentralSource.R.Name), units.Numbers(CentralSource.Shuffled.Name)),
            new(title, new Axis("Unit, by precision"), new Axis(CentralSource.Chi.Title), [zero, ranked, mean]),
            new(title, new Axis(CentralSource.Chi.Title), new Axis(CentralSource.ChiError.Title) { Min = 0 },
                [zero with { Vertical = true }, new Points(chi, errors), mean with { Vertical = true }]),
        ];
    });

    public static Figure Rates(Table examples)
    {
        if (examples.RowCount == 0)
        {
            return new([]);
        }

        var groups = examples.GroupBy(field => field.IsKey);
        var (keys, whole) = groups[0];
        var fixation = whole.Where(row => whole.Numbers(RatePrediction.Fixation.Name)[row] == 1);
        Line Curve(Table part, Field field) => Plot.Curve(part, SpikeTrains.Time, field);
        Axis time = new(SpikeTrains.Time.Title), position = new(RatePrediction.Position.Title), rate = new(SpikeTrains.Rate.Title);
        (string Title, Table Part)[] views = [("whole trial", whole), ("fixation", fixation)];
        Panel[] panels =
        [
            .. views.Select(view => new Panel(view.Title, time, position, [Curve(view.Part, RatePrediction.Position) with { Tone = Tone.Ink }])),
            .. views.Select(view => new Panel(view.Title, time, rate,
                [Curve(view.Part, RatePrediction.Observed) with { Label = "observed", Tone = Tone.Muted },
                    Curve(view.Part, RatePrediction.Predicted) with { Label = "predicted" }])),
        ];
        return new(panels) { Columns = 2, Aspect = 0.5, ShareAxes = false, Remark = keys.Count > 0 ? $"Shown is {Plot.Label(keys)}." : "" };
    }

    public static Figure Decoded(IReadOnlyList<Item> decoded, IReadOnlyList<Item> measured)
    {
        IEnumerable<Series> Measured(Item item) => measured.Where(gaze => gaze.Keys.Matches(item.Keys)).Take(1)
            .SelectMany(gaze => ItemPlot.Lines(gaze.Load<Gaze>())).Where(line => line.Keys.Matches(item.Keys.With("axis", "x")))
            .Select(line => line with { Label = "measured", Tone = Tone.Ink });

        var figure = ItemPlot.Traces(decoded, Measured, most: 2, noun: "decoded traces");
        static Series Named(Series series) => series.Label == "x" ? series with { Label = "decoded" } : series;
        return figure with { Panels = [.. figure.Panels.Select(panel => panel with { Series = [.. panel.Series.Reverse().Select(Named)] })] };
    }

    // Units of all subjects are shown together, as in the paper; only unlike things get panels of their own.
    private static Figure PerPopulation(Table table, int columns, Func<string, Table, Panel[]> draw)
    {
        var groups = table.RowCount == 0 ? [] : table.GroupBy(field => field.Role == KeyRole.Distinct);
        var varying = Plot.Varying(groups.Select(group => group.Keys));
        return new([.. groups.SelectMany(group => draw(Plot.Label(group.Keys.Filter(key => varying.Contains(key.Name))), group.Table)
            .Select(panel => panel with { Keys = group.Keys }))])
        {
            Columns = columns,
            ShareAxes = false,
        };
    }

    private static Panel Histogram(string title, Field field, double[] values, double[] shuffled)
    {
        var reach = Descriptive.Present([.. values, .. shuffled, 0.01]).Max(Math.Abs);
        var width = BinWidths.First(candidate => reach <= 10 * candidate);
        Bars Count(double[] sample, double from, double to)
        {
            var bins = Descriptive.Present(sample).CountBy(value => Math.Floor(value / width)).OrderBy(bin => bin.Key).ToList();
            return new([.. bins.Select(bin => (bin.Key + from) * width)], [.. bins.Select(bin => (bin.Key + to) * width)],
                [.. bins.Select(bin => (double)bin.Value)]);
        }

        Series[] bars = shuffled.Length == 0 ? [Count(values, 0, 1)]
            : [Count(shuffled, 0, 0.5) with { Label = "shuffled", Tone = Tone.Muted }, Count(values, 0.5, 1) with { Label = "observed" }];
        return new(title, new Axis(field.Title), new Axis("Units"), [.. bars, new Rule(0) { Vertical = true, Dashed = true, Tone = Tone.Ink }]);
    }
}
