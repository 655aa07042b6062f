namespace FixPipe.Formats;

/// <summary>A result as one or more tables with the same columns, so that gaze never has to be in memory all at once.</summary>
internal static class ResultRows
{
    private const int SamplesPerPart = 1 << 17;

    private static readonly Field Time = new("time", "Time", "s");

    public static IEnumerable<Table> Of(Result result) => result.Kind == Kind.Gaze ? OfGaze(result.Items) : [result.Table];

    private static IEnumerable<Table> OfGaze(IReadOnlyList<Item> items)
    {
        Field[] keys = [.. items.SelectMany(item => item.Keys).DistinctBy(key => key.Name).Select(Field.ForKey)];
        Eye[] eyes = [.. items.SelectMany(item => item.Handle.Eyes).Distinct().Order()];
        bool hasY = false, hasPupil = false;
        foreach (var trace in items.SelectMany(item => item.Load<Gaze>().Traces))
        {
            (hasY, hasPupil) = (hasY || trace.Y is not null, hasPupil || trace.Pupil is not null);
        }

        var any = false;
        foreach (var item in items)
        {
            var gaze = item.Load<Gaze>();
            for (var first = 0; first < gaze.Length; first += SamplesPerPart)
            {
                any = true;
                yield return Part(item.Keys, gaze, first, Math.Min(SamplesPerPart, gaze.Length - first));
            }
        }

        if (!any)
        {
            yield return new Table(keys.Append(Time).Select(field => field.Of(Array.Empty<double>())));
        }

        Table Part(Keys values, Gaze gaze, int first, int count)
        {
            List<Column> columns = [.. keys.Select(key => key.Of(Enumerable.Repeat(values[key.Name] ?? "", count).ToArray()))];
            void Add(string name, double[] cells) => columns.Add(new Field(values[name] is null ? name : $"gaze.{name}", name).Of(cells));
            double[] Cut(double[]? axis) => axis is null ? Channels.Missing(count) : axis[first..(first + count)];
            Add(Time.Name, [.. Enumerable.Range(first, count).Select(gaze.TimeOf)]);
            foreach (var eye in eyes)
            {
                var trace = gaze.Traces.FirstOrDefault(t => t.Eye == eye);
                Add(GazeColumns.Name(eye, "x"), Cut(trace?.Shown.X));
                if (hasY)
                {
                    Add(GazeColumns.Name(eye, "y"), Cut(trace?.Shown.Y));
                }

                if (hasPupil)
                {
                    Add(GazeColumns.Name(eye, GazeColumns.Pupil), Cut(trace?.Pupil));
                }
            }

            return new Table(columns);
        }
    }
}
