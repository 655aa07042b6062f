namespace FixPipe.Formats;

/// <summary>What was read from a file, in a few lines.</summary>
internal static class Contents
{
    public static IEnumerable<(string Name, string Value)> Of(List<Item> items, bool isRateKnown)
    {
        var keys = items.SelectMany(item => item.Keys).GroupBy(key => key.Name, key => key.Value).Where(key => key.Key != "block")
            .Select(key => $"{key.Key} ({Prose.Some(key.Distinct().Select(value => Excerpt.Of(value)), 5)})").ToList();
        IEnumerable<(string, string)> facts = items[0].Kind switch
        {
            Kind.Gaze => OfGaze([.. items.Select(item => item.Load<Gaze>())], isRateKnown),
            Kind.Events => OfEvents([.. items.Select(item => item.Load<Events>())]),
            _ => [("rows", $"{items[0].Load<Table>().RowCount}")],
        };
        return keys.Count == 0 ? facts : facts.Append(("keys", string.Join(", ", keys)));
    }

    private static IEnumerable<(string, string)> OfGaze(List<Gaze> blocks, bool isRateKnown)
    {
        var eyes = blocks.SelectMany(gaze => gaze.Traces).GroupBy(trace => trace.Eye).OrderBy(eye => eye.Key).ToList();
        string Lost(IEnumerable<Trace> traces) =>
            $"{Number.Short(100.0 * traces.Sum(t => (long)t.X.Count(double.IsNaN)) / traces.Sum(t => (long)t.X.Length), 3)} %";
        var samples = Prose.Count(blocks.Sum(gaze => (long)gaze.Length), "sample");
        return
        [
            ("eyes", Prose.List(eyes.Select(eye => eye.Key.Name())) + (blocks[0].Traces[0].Y is null ? ", horizontal only" : "")),
            ("rate", !isRateKnown ? "unknown" : Prose.Some(blocks.Select(gaze => Quantity.Frequency(Number.Round(gaze.Rate, 5))).Distinct(), 4)),
            ("duration", !isRateKnown ? samples
                : $"{Number.Short(blocks.Sum(gaze => gaze.Span.Length), 6)} s ({samples}), from {Number.Short(blocks[0].Start, 13)} s"),
            ("blocks", $"{blocks.Count}"),
            ("missing", string.Join(", ", eyes.Select(eye => eyes.Count == 1 ? Lost(eye) : $"{Lost(eye)} {eye.Key.Name()}"))),
        ];
    }

    private static IEnumerable<(string, string)> OfEvents(List<Events> trains)
    {
        var spans = trains.SelectMany(train => train.Spans).DefaultIfEmpty().ToList();
        var (start, end) = (spans.Min(span => span.Start), spans.Max(span => span.End));
        return
        [
            ("events", $"{trains.Sum(train => (long)train.Count)} in {Prose.Count(trains.Count, "train")}"),
            ("duration", $"{Number.Short(end - start, 6)} s, from {Number.Short(start, 13)} s"),
        ];
    }
}
