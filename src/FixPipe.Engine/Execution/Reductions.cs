using System.Collections.Concurrent;

namespace FixPipe.Engine;

/// <summary>Holds what pooling steps take from new recordings until their turn comes, which spares reading those back from the cache.</summary>
internal sealed class Reductions
{
    private static readonly long MostNumbers = Math.Min(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 16, 512 << 20) / sizeof(double);

    private readonly ConcurrentDictionary<Slip, Reduction> waiting = [];
    private long numbers;

    public void Make(IReducesEyes step, StoredValue gaze, CancellationToken cancellation)
    {
        for (var i = 0; i < gaze.Parts.Count && Interlocked.Read(ref numbers) < MostNumbers; i++)
        {
            try
            {
                var reduction = step.Reduce((Gaze)gaze.Only(gaze.Parts[i].Eye).Load(), cancellation);
                Interlocked.Add(ref numbers, waiting.TryAdd(new(step, gaze.Parts[i].Hash), reduction) ? Size(reduction) : 0);
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                // The step meets it again in its turn, and reports it then.
                return;
            }
        }
    }

    public Reduction? Take(IReducesEyes step, ValueHandle eye)
    {
        if (eye is not StoredValue { Parts: [var part] } || !waiting.TryRemove(new(step, part.Hash), out var reduction))
        {
            return null;
        }

        Interlocked.Add(ref numbers, -Size(reduction));
        return reduction;
    }

    private static int Size(Reduction reduction) => reduction.Curves.Sum(axis => axis.Curve.Length);

    private sealed record Slip(IReducesEyes Step, Checksum Content);
}
