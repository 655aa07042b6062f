using FixPipe.Engine;
using FixPipe.Steps.Editing;

namespace FixPipe.Cli.Review;

/// <summary>The events of one step, to be shown along some gaze.</summary>
internal sealed class Lane
{
    private readonly HashSet<string> shared;
    private readonly ILookup<Keys, Item> index;

    public Lane(string name, IReadOnlyList<Item> events, IReadOnlyList<Item> recordings)
    {
        Name = name;
        shared = [.. recordings.Take(1).SelectMany(item => item.Keys).Select(key => key.Name).Where(key => events[0].Keys[key] is not null)];
        index = KeyValues.Align(events, [recordings]).ToLookup(item => Shared(item.Keys));
    }

    public string Name { get; }

    public IEnumerable<Item> Of(Trial trial) => index[Shared(trial.Keys)]
        .Where(item => item.Keys.Matches(trial.Keys) && item.Handle.Extent?.Overlaps(trial.Extent ?? default) != false);

    private Keys Shared(Keys keys) => keys.Filter(key => shared.Contains(key.Name));
}
