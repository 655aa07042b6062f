using FixPipe.Steps.Drift;

namespace FixPipe.Steps.Samples;

/// <summary>The mean and spread of courses at each point of their grid. Courses may lie hours apart on it.</summary>
internal sealed class CourseAverage
{
    private const int BlockBits = 10, BlockLength = 1 << BlockBits;
    private readonly SortedDictionary<long, Point[]> blocks = [];

    public int Courses { get; private set; }

    /// <summary>Whether no two courses have a point in common.</summary>
    public bool AllApart { get; private set; } = true;

    public void Add(Course course)
    {
        Courses++;
        for (var at = course.First; at < course.End;)
        {
            var block = blocks.TryGetValue(at >> BlockBits, out var known) ? known : blocks[at >> BlockBits] = new Point[BlockLength];
            for (var i = (int)(at & (BlockLength - 1)); i < BlockLength && at < course.End; i++, at++)
            {
                AllApart &= !block[i].Reached;
                block[i].Reached = true;
                block[i].Values.Add(course.Values[at - course.First]);
            }
        }
    }

    /// <summary>A row for each point that some course reaches, also where all are missing.</summary>
    public Table ToTable(Func<long, double> timeOf, Field mean)
    {
        List<double> times = [], means = [], sds = [], counts = [];
        foreach (var (index, block) in blocks)
        {
            for (var i = 0; i < BlockLength; i++)
            {
                if (block[i] is { Reached: true, Values: var values })
                {
                    times.Add(timeOf((index << BlockBits) + i));
                    means.Add(values.Mean);
                    sds.Add(values.Sd);
                    counts.Add(values.Count);
                }
            }
        }

        return new(
            Channels.Time.Of([.. times]), mean.Of([.. means]), (CurveAverage.Sd with { Unit = mean.Unit }).Of([.. sds]), CurveAverage.Count.Of([.. counts]));
    }

    private struct Point
    {
        public bool Reached;
        public Moments Values;
    }
}
