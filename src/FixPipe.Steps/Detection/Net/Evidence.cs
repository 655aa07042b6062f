using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Detection;

/// <summary>The net's log odds that each sample of a recording lies in a saccade, and the stretches that they mark.</summary>
internal static class Evidence
{
    /// <summary>In seconds.</summary>
    public const double LongestHole = 0.010, ShortestSaccade = 0.006;

    /// <summary>The logit that a saccade must reach somewhere.</summary>
    public const double LeastPeak = 1.5;

    // Blocks bound the memory and can run side by side. Their margin is half a window of the noise estimate.
    private const int Block = 8192, Margin = 512;

    /// <summary>The mean of the eyes' logits at the recording's own samples. With a context, idle cores help.</summary>
    public static double[] Of(Gaze gaze, Weights weights, Overshoot output, StepContext? context = null)
    {
        var stride = Grid.Stride(gaze.Rate);
        Trace[] eyes = [.. gaze.Traces.Select(trace => OnGrid(trace, stride))];
        var logits = new double[eyes[0].X.Length];
        void Judge(int block)
        {
            var own = new Stretch(block * Block, Math.Min((block + 1) * Block, logits.Length));
            Stretch measured = own.Widened(Margin, logits.Length), seen = own.Widened(Weights.Reach, logits.Length);
            var pass = new Pass(seen.Count, learns: false);
            foreach (var eye in eyes)
            {
                var features = Features.Of(eye.MapAll(axis => axis[measured.Range]));
                pass.Forward(weights, features.AsSpan((seen.First - measured.First) * Rows.Width, seen.Count * Rows.Width));
                for (var t = own.First; t < own.End; t++)
                {
                    logits[t] += pass.Logit(t - seen.First, (int)output) / eyes.Length;
                }
            }
        }

        var blocks = (logits.Length + Block - 1) / Block;
        if (context is null)
        {
            Enumerable.Range(0, blocks).ToList().ForEach(Judge);
        }
        else
        {
            context.For(blocks, Judge);
        }

        var result = new double[gaze.Length];
        for (var i = 0; i < result.Length; i++)
        {
            var place = i / stride;
            var before = Math.Min((int)place, logits.Length - 1);
            result[i] = logits[before] + ((place - before) * (logits[Math.Min(before + 1, logits.Length - 1)] - logits[before]));
        }

        return result;
    }

    /// <summary>The observed positions alone, at every stride-th sample.</summary>
    public static Trace OnGrid(Trace trace, double stride) => trace.Unfilled.WithPupil(null).MapAll(axis => Grid.Resample(axis, stride));

    /// <summary>Where a saccade is more likely than not, with short holes closed, and without brief or faint stretches.</summary>
    public static List<Stretch> Candidates(double[] logits, double rate)
    {
        int Lasting(double duration) => (int)Math.Ceiling((duration * Grid.Rate * Grid.Stride(rate)) - 1e-9);
        return Runs.Union(Runs.Above(logits, 0), bridge: Lasting(LongestHole) - 1)
            .FindAll(run => run.Count >= Lasting(ShortestSaccade) && Peak(logits, run) >= LeastPeak);
    }

    public static double Peak(double[] logits, Stretch stretch) => logits[stretch.Range].Max();
}
