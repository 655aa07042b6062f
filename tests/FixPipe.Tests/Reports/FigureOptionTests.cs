namespace FixPipe.Tests.Reports;

public sealed class FigureOptionTests : IDisposable
{
    private const string Steps = """
        gaze: {use: model.recording}
        msd: {use: estimate.msd, from: gaze}
        saccades: {use: detect.engbert_kliegl, from: gaze}
        drift: {use: segment.splice, from: gaze, events: saccades}
        """;

    private readonly Lab lab = new();

    [Theory]
    [InlineData("plot: msd, x: lag, y: msd, within: true", "within belongs to average")]
    [InlineData("plot: msd, x: lag, y: msd, average: subjet", "did you mean subject?")]
    [InlineData("plot: msd, x: lag, y: msd, average: subject, series: subject", "both averaged over and told apart")]
    [InlineData("plot: msd, x: lag, y: msd, average: subject, error: sd", "finds its own errors")]
    [InlineData("plot: msd, x: lag, y: msd, test: msd", "msd is no test")]
    [InlineData("plot: msd, x: lag, y: msd, style: map", "x, y and z")]
    [InlineData("plot: msd, style: raster", "events are needed")]
    [InlineData("figure: msd, x_axis: {unit: msec}", "msec")]
    [InlineData("figure: msd, levels: {axis: {order: [x, y], colours: [blue]}}", "needs as many")]
    [InlineData("figure: msd, levels: {axis: {order: [x], colours: [bleu]}}", "did you mean blue?")]
    [InlineData("figure: msd, levels: {subjet: {order: [1]}}", "did you mean subject?")]
    [InlineData("figure: gaze, items: every", "whole number")]
    [InlineData("figure: gaze, events: msd", "events are needed")]
    [InlineData("figure: drift, events: saccades", "different clocks")]
    [InlineData("plot: msd, x: lag, y: msd, x_axis: {unit: arcmin}", "cannot be shown in arcmin")]
    public void A_mistake_is_reported_before_any_work(string entry, string message) =>
        Assert.Contains(message, lab.Problems(Steps, $"report: [{{{entry}}}]"));

    [Fact]
    public void The_example_in_the_manual_draws_a_group_study()
    {
        var written = new Written(lab.Run(File.ReadAllText(Repository.PathOf("docs/figures.md")).Split("```yaml")[1].Split("```")[0]));
        Assert.Empty(written.Notes);
        Assert.Subset(written.Labels("overview").ToHashSet(), new HashSet<string> { "Rightward", "Time (ms)", "180°", "Microsaccade rate (Hz)" });
        Assert.Contains("means of 6 subjects", written.Prose);
    }

    public void Dispose() => lab.Dispose();
}
