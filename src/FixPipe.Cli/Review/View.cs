using FixPipe.Steps.Editing;

namespace FixPipe.Cli.Review;

/// <summary>The trials that the page lists, with the events of other steps beside them.</summary>
internal sealed class View
{
    // Enough to go back and forth, also with recordings of hours.
    private const int Held = 3;

    private readonly ILookup<string, Trial> byId;
    private readonly Dictionary<Trial, string> ids;
    private readonly OrderedDictionary<Trial, Lazy<Signals>> recent = [];
    private readonly HashSet<string> naming;

    /// <param name="all">The trials; those without gaze cannot be shown.</param>
    /// <param name="events">The name of the trials' own events.</param>
    /// <param name="lanes">The other events.</param>
    /// <param name="book">Null if the view is read-only.</param>
    public View(IReadOnlyList<Trial> all, string events, IReadOnlyList<Lane> lanes, EditBook? book)
    {
        (Trials, Events, Lanes, Book) = ([.. all.Where(trial => trial.Gaze is not null)], events, lanes, book);
        Keys = [.. all.SelectMany(trial => trial.Keys).DistinctBy(key => key.Name)];

        // A condition is named only where it must be, so that edits outlast a change of labels.
        int Count(HashSet<string> names) => all.Select(trial => trial.Keys.Filter(key => names.Contains(key.Name))).Distinct().Count();
        naming = [.. all.SelectMany(trial => trial.Recording).Select(key => key.Name), "eye"];
        var whole = Count(naming);
        foreach (var key in Keys.Reverse().Where(key => IsCondition(key) && Count([.. naming.Except([key.Name])]) == whole))
        {
            naming.Remove(key.Name);
        }

        ids = all.ToDictionary(trial => trial, trial => ShortName.Of(string.Join<Key>('\n', trial.Keys))[..16]);
        byId = Trials.ToLookup(IdOf);
    }

    public IReadOnlyList<Trial> Trials { get; }

    public string Events { get; }

    public IReadOnlyList<Lane> Lanes { get; }

    public EditBook? Book { get; }

    public Doubts Doubts => field ??= new(Trials);

    /// <summary>One key of each name.</summary>
    public IReadOnlyList<Key> Keys { get; }

    /// <summary>Whether blind checking hides the key.</summary>
    public static bool IsCondition(Key key) =>
        key.Name is "file" or "path" || (key.Role != KeyRole.Replicate && key.Name is not ("subject" or "participant" or "eye"));

    /// <summary>Names a trial by its keys and not by its place, so that a page that is behind the pipeline cannot change the wrong one.</summary>
    public string IdOf(Trial trial) => ids[trial];

    public Trial TrialOf(string id) => byId[id].FirstOrDefault() ?? throw new StepException("The pipeline no longer has this trial.");

    /// <summary>The keys by which the edits file names the trial.</summary>
    public Keys NameOf(Trial trial) => trial.Keys.Filter(key => naming.Contains(key.Name) && key.Value.Length > 0);

    public Signals SignalsOf(string id)
    {
        var trial = TrialOf(id);
        Lazy<Signals>? signals;
        lock (recent)
        {
            signals = recent.Remove(trial, out var held) ? held : new(() => new(trial.LoadGaze() ?? throw new StepException("This trial has no gaze.")));
            recent[trial] = signals;
            if (recent.Count > Held)
            {
                recent.RemoveAt(0);
            }
        }

        return signals.Value;
    }
}
