using System.Globalization;
using System.Text;

namespace FixPipe.Tests.Drift;

public class GeneratedSampleTests
{
    [Fact]
    public void The_sample_files_are_what_their_pipeline_simulates()
    {
        using var lab = new Lab();
        var items = lab.RunFile(Repository.PathOf("pipelines/sample/simulate.yaml"))["gaze"].Main.Items;
        Assert.All(items, item => Generated.AssertCurrent($"pipelines/sample/f{item.Keys["subject"].PadLeft(2, '0')}.{item.Keys["trial"].PadLeft(3, '0')}.dat",
            Text(item.Load<Gaze>())));
        Assert.Equal(items.Count, Directory.GetFiles(Repository.PathOf("pipelines/sample"), "*.dat").Length);
    }

    private static string Text(Gaze gaze)
    {
        double[][] columns = [.. gaze.Traces.SelectMany(trace => trace.Axes).Select(axis => axis.Samples)];
        var text = new StringBuilder();
        for (var i = 0; i < gaze.Length; i++)
        {
            text.AppendJoin('\t', columns.Select(column => column[i].ToString("F3", CultureInfo.InvariantCulture))
                .Prepend(Number.Short(1000 * gaze.TimeOf(i), 8))).Append('\n');
        }

        return text.ToString();
    }
}
