using FixPipe.Steps.Detection;

namespace FixPipe.Tests.Detection;

public sealed class AdaptationTests : IDisposable
{
    private const string Adapt = "found: {use: detect.network, from: gaze, labels: marks, labelled: training}";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void The_net_learns_a_labs_convention_from_all_labels_whatever_their_keys()
    {
        // These labels end 10 ms after the movement. The unchecked second half of the recording must not count as free of saccades.
        var marks = Synthetic.Stretches(3.3, [.. Enumerable.Range(1, 6).Select(i => (0.5 * i, (0.5 * i) + 0.034))]);
        var run = lab.Given("gaze", Recording("a").Keyed("trial=1"), Recording("b").Keyed("trial=2"))
            .Given("training", Recording("c").Keyed("coder=A trial=7"), Recording("d").Keyed("coder=A trial=8"))
            .Given("marks", marks.Keyed("coder=A trial=07"))
            .Steps(Adapt);

        var found = run["found"];
        Assert.Equal(["trial=1", "trial=2"], found.Main.Items.Select(item => item.Keys.ToString()));
        Near.Equal(Synthetic.Samples(13, i => 0.534 + (0.5 * i)), found.Main.Items[1].Load<Events>().Offsets, 0.0021);
        Assert.Contains("adapted on 6 labelled saccades in 3.3 s", found.Step.MethodsFrom(found));
        Assert.Contains("Adapting on 6 saccades", Assert.Single(run.Notes).Message);
    }

    [Fact]
    public void Labels_of_one_eye_teach_that_eye_and_both_eyes_count_once()
    {
        Item[] gaze = [new Gaze(0, 500, NetworkDetectorTests.Eye2D(Eye.Left, 500, 2), NetworkDetectorTests.Eye2D(Eye.Right, 500, 2)).Keyed("trial=1")];
        var marks = Synthetic.Stretches(1000, (0.5, 0.524));

        var (both, saccades, seconds) = LabelledGaze.Pair([marks.Keyed("trial=1")], gaze);

        Assert.Equal((2, 1, 2), (both.Count, saccades, seconds));
        Assert.Equal(Eye.Right, Assert.Single(LabelledGaze.Pair([marks.Keyed("trial=1 eye=right")], gaze).Lessons).Gaze.Traces[0].Eye);
    }

    [Theory]
    [InlineData("subject=a trial=9", "no saccade of labels lies in a recording of labelled")]
    [InlineData("trial=1", "the same labels fit two recordings")]
    public void Labels_without_one_recording_of_their_own_are_refused(string keys, string message) => lab.Given("gaze", Recording("a"))
        .Given("training", Recording("b").Keyed("subject=a trial=1"), Recording("c").Keyed("subject=b trial=1"))
        .Given("marks", Synthetic.Stretches(3, (0.5, 0.524)).Keyed(keys))
        .Steps(Adapt).Noted(NoteKind.Failure, message);

    [Fact]
    public void Labels_without_offsets_are_refused() =>
        lab.Given("gaze", Recording("a")).Given("training", Recording("b")).Given("marks", new Events([0.5], [new(0, 3)]))
            .Steps(Adapt).Noted(NoteKind.Failure, "no offsets");

    [Fact]
    public void Labels_without_their_gaze_are_a_mistake() => Assert.Contains(
        "labels needs labelled",
        lab.Problems("gaze: {use: model.recording}\nfound: {use: detect.network, from: gaze, labels: gaze.microsaccades}"));

    private static Gaze Recording(string seed) => new(0, 500, NetworkDetectorTests.Eye2D(Eye.Mono, 500, 6.9, seed));
}
