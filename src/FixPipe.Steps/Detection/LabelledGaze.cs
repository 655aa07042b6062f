namespace FixPipe.Steps.Detection;

/// <summary>Pairs a lab's labels with the recordings that they were made on.</summary>
internal static class LabelledGaze
{
    /// <summary>The lessons in all labels that have a recording, with their saccades and seconds. Two eyes count once.</summary>
    public static (List<Lesson> Lessons, int Saccades, double Seconds) Pair(IReadOnlyList<Item> labels, IReadOnlyList<Item> recordings)
    {
        List<Lesson> lessons = [];
        var (saccades, seconds) = (0, 0.0);
        foreach (var item in labels)
        {
            var events = item.Load<Events>();
            if (events.LacksOffsets())
            {
                throw new StepException("the labels have no offsets, so they do not tell where a saccade ends. Read that column too.");
            }

            foreach (var recording in RecordingsOf(item, recordings))
            {
                List<Lesson> own = [.. Lesson.Of(EyeOf(item, recording.Load<Gaze>()), events)];
                var eyes = own.GroupBy(lesson => lesson.Gaze.Traces[0].Eye).ToList();
                saccades += eyes.Select(eye => eye.Sum(lesson => lesson.Saccades.Count)).DefaultIfEmpty().Max();
                seconds += eyes.Select(eye => eye.Sum(lesson => lesson.Seconds)).DefaultIfEmpty().Max();
                lessons.AddRange(own);
            }
        }

        string Some(IReadOnlyList<Item> items) => Prose.Some(items.Select(Describe), 3, "; ");
        return saccades > 0 ? (lessons, saccades, seconds) : throw new StepException(
            $"no saccade of labels lies in a recording of labelled, so there is nothing to adapt on. labels has {Some(labels)}, and labelled has "
            + $"{Some(recordings)}. Check that they share their keys and their clock, or leave both out until there are labels.");
    }

    private static string Describe(Item item) =>
        (item.Keys.Count > 0 ? $"{item.Keys} " : "")
        + (item.Handle.Extent is { } time ? $"from {Number.Short(time.Start, 10)} to {Number.Short(time.End, 10)} s" : "without observed time");

    private static Gaze EyeOf(Item labels, Gaze gaze) =>
        gaze.Traces.FirstOrDefault(trace => trace.Eye.Name() == labels.Keys["eye"]) is { } named ? gaze.Only(named.Eye) : gaze;

    // Labels that lack a key, such as the subject, would otherwise be taught on recordings that they do not describe.
    private static List<Item> RecordingsOf(Item labels, IReadOnlyList<Item> recordings)
    {
        // 1 meets 01, unless a recording is spelt exactly as the labels are.
        var alike = recordings.Where(r => r.Keys.MayMeet(labels.Keys)).ToLookup(r => r.Keys.Matches(labels.Keys));
        bool Overlaps(Item recording) => labels.Handle.Extent?.Overlaps(recording.Handle.Extent ?? default) == true;
        List<Item> fitting = [.. alike[alike.Contains(true)].Where(Overlaps).OrderBy(r => r.Handle.Extent?.Start)];
        foreach (var (one, next) in fitting.Zip(fitting.Skip(1)))
        {
            if (next.Handle.Extent?.Start < one.Handle.Extent?.End - 1e-6 && one.Keys["eye"] == next.Keys["eye"])
            {
                throw new StepException($"the same labels fit two recordings of labelled ({one.Keys}; {next.Keys}). "
                    + "Give the labels the keys that tell these apart, or select the recordings that were labelled.");
            }
        }

        return fitting;
    }
}
