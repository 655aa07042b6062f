using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Neurons;

/// <summary>What the steps on spike trains share.</summary>
internal static class SpikeTrains
{
    /// <summary>Ends the details and the natural caption of each analysis.</summary>
    public const string Evidence = " The neural analyses were checked on simulations and on one pair of motor cortex units, "
        + "not on recorded oculomotor neurons.";

    public static Field UnitKey { get; } = Field.ForKey("unit");

    public static Field Time { get; } = new("time", "Time", "s");

    public static Field Rate { get; } = new("rate", "Firing rate", "Hz");

    /// <summary>The time that an item of gaze or events covers, known without loading it.</summary>
    public static Interval? Extent(this Item item) => item.Handle.Extent;

    /// <summary>The spikes with a span for each stretch observed, since no analysis of them may reach over a gap.</summary>
    public static Events Unbridged(this Events spikes) => new(spikes.Table, spikes.Observed);

    /// <summary>Whether two stretches have more in common than an end.</summary>
    public static bool SharesTime(this Interval a, Interval b) => Math.Min(a.End, b.End) - Math.Max(a.Start, b.Start) > Sampling.Slack(a.End);

    /// <summary>For any keys, the items that agree with them on the keys they share. It is quick for thousands of trials.</summary>
    public static Func<Keys, IEnumerable<Item>> Matching(IReadOnlyList<Item> items, Keys likeThese)
    {
        var shared = items.Take(1).SelectMany(item => item.Keys).Select(key => key.Name).Where(name => likeThese[name] is not null).ToHashSet();
        var index = items.ToLookup(item => item.Keys.Filter(key => shared.Contains(key.Name)));
        return keys => index[keys.Filter(key => shared.Contains(key.Name))];
    }

    /// <summary>
    /// The items in order of time. Two that cover the same time would both be matched to one partner, which happens when
    /// trials that each start at 0 have lost their key, so that is refused.
    /// </summary>
    public static Item[] InSequence(IEnumerable<Item> items, string what)
    {
        Item[] ordered = [.. items.Where(item => item.Extent() is not null).OrderBy(item => item.Extent()?.Start)];
        for (var i = 1; i < ordered.Length; i++)
        {
            // Neighbouring segments may share their end sample.
            if (ordered[i - 1].Extent() is { } a && ordered[i].Extent() is { } b
                && Math.Min(a.End, b.End) - b.Start > 0.05 * Math.Min(a.Length, b.Length))
            {
                throw new StepException($"Two {what} cover the same time ({ordered[i - 1].Keys}; {ordered[i].Keys}), "
                    + "so it is unclear which spikes belong to which gaze. "
                    + "Give spikes and gaze the same keys and clock, and keep units and eyes apart with by or select.");
            }
        }

        return ordered;
    }
}
