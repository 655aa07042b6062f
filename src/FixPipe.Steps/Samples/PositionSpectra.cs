using FixPipe.Steps.Drift;
using FixPipe.Steps.EventTiming;
using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Samples;

/// <summary>What <see cref="Spectrum"/> does with gaze.</summary>
internal static class PositionSpectra
{
    private const int MostSamples = 1 << 22;
    private const string Seen = "time valid", Unused = "time unused";

    public static Field Power { get; } = new("power", "Power", "deg²/Hz");

    public static void Run(Spectrum step, StepContext context)
    {
        OrderedDictionary<string, GazeSpectrum> spectra = [];
        double? groupRate = null;
        int length = 0, longest = 0;
        long seen = 0, unused = 0;
        foreach (var item in context.Items(step.From))
        {
            var gaze = item.Load<Gaze>();
            Sampling.RequireRate(groupRate ??= gaze.NominalRate, gaze.Rate, item.Keys);
            length = Length(step.Window, groupRate.Value);
            var used = 0;
            foreach (var (axis, samples) in gaze.Traces[0].Axes)
            {
                var spectrum = spectra.TryGetValue(axis, out var known) ? known
                    : spectra[axis] = new(length, (int)((step.MaxFrequency * length / groupRate.Value) + 1e-9) + 1);
                used = spectrum.Add(samples, context.Cancellation);
            }

            var runs = Runs.Valid(gaze.Traces[0].X);
            longest = runs.Select(run => run.Count).Append(longest).Max();

            // Every recording ends in part of a window, which is no loss worth telling.
            var valid = runs.Sum(run => run.Count);
            (seen, unused) = (seen + valid, unused + (runs.Count > 1 || used == 0 ? valid - used : 0));
        }

        var rate = groupRate.GetValueOrDefault();
        if (longest < length)
        {
            context.Warn($"There is no whole window of {Quantity.Time(step.Window)}, so the result is empty. "
                + $"The longest stretch without a gap lasts {Number.Short(longest / rate, 3)} s: shorten window.");
        }
        else if (unused > 0)
        {
            context.State(Unused, Number.Exact(unused / rate));
        }

        context.State(Seen, Number.Exact(seen / rate));

        foreach (var (axis, spectrum) in spectra)
        {
            var power = spectrum.Power(rate);
            var frequencies = Spectrum.Frequency.Of([.. Enumerable.Range(0, power.Length).Select(k => k * rate / length)]);
            context.Emit(new Table(frequencies, Power.Of(power)), Keys.Of(LagEstimator.AxisKey.Name, axis));
        }
    }

    /// <summary>One exclusion for the whole step, since nearly every recording with a blink loses some time.</summary>
    public static IEnumerable<Note> Exclusions(StepResult result)
    {
        double Total(string name) => result.Facts.Where(fact => fact.Name == name).Sum(fact => Number.TryParse(fact.Value, out var time) ? time : 0);
        var share = Quantity.Show(Number.Round(Total(Unused) / Total(Seen), 2), Unit.Fraction);
        return Total(Unused) > 0
            ? [new(NoteKind.Exclusion, result.Name, "", $"Left out {share} of the valid samples, which fill no whole window. To use more, shorten window.")]
            : [];
    }

    /// <summary>On logarithmic axes, where a random walk is a line of slope −2.</summary>
    public static Figure Draw(Table table)
    {
        var figure = GroupCurves.Of(table.Where(row => table[Spectrum.Frequency.Name].Numbers[row] > 0), Spectrum.Frequency, Power);
        return figure with { Panels = [.. figure.Panels.Select(panel => panel with { X = panel.X with { Log = true }, Y = panel.Y with { Log = true } })] };
    }

    private static int Length(double window, double rate) => Course.Nearest(window * rate) is >= 2 and <= MostSamples and var length
        ? (int)length
        : throw new StepException($"window is {Quantity.Time(window)}, but must hold 2 to {MostSamples} samples at {Number.Short(rate)} Hz.");
}
