using System.Collections.Concurrent;
using FixPipe.Engine;
using FixPipe.Steps.Editing;

namespace FixPipe.Cli.Review;

/// <summary>One run's gaze and events. There is a view for each edit step, and a read-only one for each output of gaze.</summary>
internal sealed class Snapshot
{
    private readonly ConcurrentDictionary<string, Lazy<View>> views = [];
    private readonly OrderedDictionary<string, Edit> editors = [];
    private readonly List<Reference> recordings, events;
    private readonly Clocks clocks = new();
    private readonly bool writable;

    public Snapshot(Pipeline pipeline, RunRecord run, int version, bool writable)
    {
        (Run, Version, this.writable) = (run, version, writable);
        List<Reference> Giving(Kind kind) => [.. pipeline.Steps.SelectMany(step => step.Outputs.Where(output => output.Kind == kind)
            .Select(output => new Reference(step.Name, output.Name))).Where(output => run[output].Items.Count > 0)];
        (recordings, events) = (Giving(Kind.Gaze), Giving(Kind.Events));
        foreach (var step in pipeline.Steps)
        {
            clocks.Add(step);
            if (writable && step.Step is Edit edit)
            {
                editors[step.Name] = edit;
            }
        }
    }

    public RunRecord Run { get; }

    public int Version { get; }

    /// <summary>The one to open first leads: an edit step, or else the gaze in which saccades were detected.</summary>
    public IReadOnlyList<string> Names => field ??= [.. editors.Keys, .. recordings.OrderBy(gaze => DetectedIn(gaze) is null).Select(gaze => $"{gaze}")];

    public IEnumerable<string> Failures => Run.Notes.Where(note => note.Kind == NoteKind.Failure).Take(10).Select(note => note.ToString());

    public string EditsStamp => string.Join(' ', editors.Values.Select(edit => EditBook.StampOf(edit.Edits.Full)));

    /// <summary>How to make the page take corrections, where it cannot.</summary>
    public string Hint => field ??= editors.Count > 0 ? ""
        : !writable ? "A bundle cannot be changed. Unzip it, and review the pipeline file within."
        : recordings.Select(gaze => (Gaze: gaze, Events: EventsOf(gaze))).OrderBy(pair => DetectedIn(pair.Gaze) is null).ToList() is [var (gaze, found), ..]
            ? "To make corrections, add this under steps, and let later steps read corrected and corrected.gaze:\n\n"
                + (found is null ? $"  detected: {{use: detect.network, from: {gaze}}}\n" : "")
                + $"  corrected: {{use: edit, from: {found?.ToString() ?? "detected"}, gaze: {gaze}, edits: edits.csv}}"
            : "No step of this pipeline gives gaze, so there is nothing to show.";

    public bool RestsOnEdits(string view) =>
        !editors.ContainsKey(view) && Run.Upstream([Reference.Parse(view).Step]).Any(step => editors.ContainsKey(step.Name));

    public View ViewOf(string name) => Names.Contains(name)
        ? views.GetOrAdd(name, _ => new(() => Open(name), LazyThreadSafetyMode.ExecutionAndPublication)).Value
        : throw new StepException($"The pipeline no longer has gaze under the name {name}.");

    private View Open(string name)
    {
        var edit = editors.GetValueOrDefault(name);
        var gaze = edit?.Gaze ?? Reference.Parse(name);
        var main = edit?.From ?? EventsOf(gaze);
        var items = Run[gaze].Items;
        var others = Comparable(gaze).Where(other => other.Step != name || edit is null);
        List<Lane> lanes = [.. others.Select(other => new Lane($"{other}", Run[other].Items, items))];
        if (edit is not null)
        {
            var detected = Run[edit.From].Items;
            var trials = Trial.Pair(detected, KeyValues.Align(items, [detected]));
            return new(trials, name, lanes, new EditBook(edit.Edits.Full, trials));
        }

        var own = lanes.Find(lane => lane.Name == $"{main}");
        IEnumerable<Trial> Trials(Item item) => (own?.Of(new(null, item)) ?? []).DefaultIfEmpty().Select(found => new Trial(found, item));
        return new([.. items.SelectMany(Trials)], own?.Name ?? "", [.. lanes.Where(lane => lane != own)], null);
    }

    private IEnumerable<Reference> Comparable(Reference gaze) => events.Where(other => clocks.Conflict([gaze], [other]) is null);

    private bool HasSaccades(Reference output) => Run[output].Items[0].Load<Events>().Table.Find("peak_velocity") is not null;

    private Reference? DetectedIn(Reference gaze) =>
        Comparable(gaze).FirstOrDefault(output => Run[output.Step].Step is Steps.Preprocessing.SaccadeDetector detector && $"{detector.From}" == $"{gaze}");

    // Another recording's events may have the same keys and clock, so only those from the same source are taken unasked.
    private Reference? EventsOf(Reference gaze) => DetectedIn(gaze) ?? Comparable(gaze).Where(HasSaccades)
        .Where(output => Run.Upstream([output.Step]).Any(Run.Upstream([gaze.Step]).Contains))
        .OrderBy(output => output.Step != gaze.Step).FirstOrDefault();
}
