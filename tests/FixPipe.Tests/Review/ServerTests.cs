using System.Net;
using System.Net.Http.Json;
using FixPipe.Steps.Editing;

namespace FixPipe.Tests.Review;

public sealed class ServerTests
{
    [Fact]
    public async Task Only_its_own_page_is_answered()
    {
        using var review = new Reviewing();
        async Task<HttpStatusCode> Status(string path, string header = "Accept", string value = "*/*")
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, path) { Headers = { { header, value } } };
            using var response = await review.Client.SendAsync(request);
            Assert.StartsWith("default-src 'none'", response.Headers.GetValues("Content-Security-Policy").Single());
            return response.StatusCode;
        }

        Assert.Matches(@"^http://127\.0\.0\.1:\d+/[0-9a-f]{32}/$", review.Address.ToString());
        Assert.Equal(HttpStatusCode.OK, await Status(""));
        Assert.Equal(HttpStatusCode.OK, await Status("state", "Origin", review.Address.GetLeftPart(UriPartial.Authority)));
        Assert.Equal(HttpStatusCode.NotFound, await Status("study.yaml"));
        Assert.Equal(HttpStatusCode.NotFound, await Status("..%2Fpipelines%2Fdrift.yaml"));
        Assert.All(
            [
                await Status("/"), await Status("/state"), await Status($"/{new string('0', 32)}/state"),
                await Status("state", "Host", $"other.invalid:{review.Address.Port}"),
                await Status("state", "Origin", "http://other.invalid"), await Status("state", "Origin", "null"),
            ],
            status => Assert.Equal(HttpStatusCode.Forbidden, status));
        Assert.Contains("is in use", review.Lab.Cli("review", review.Lab.PathOf("study.yaml"), "--no-open", "--port", $"{review.Address.Port}").Error);
    }

    [Fact]
    public async Task Changes_at_the_same_moment_are_all_kept_and_bad_ones_leave_the_file_alone()
    {
        using var review = new Reviewing();
        var id = review.Get("list?view=corrected").GetProperty("trials")[0].GetProperty("id").GetString();
        async Task<HttpStatusCode> Post(object[] add, params object[] remove) =>
            (await review.Client.PostAsJsonAsync($"change?view=corrected&trial={id}", new { add, remove })).StatusCode;

        var answers = await Task.WhenAll(Enumerable.Range(0, 20).Select(i => Post([new { action = "add", onset = i * 0.05, offset = (i * 0.05) + 0.01 }])));
        Assert.All(answers, status => Assert.Equal(HttpStatusCode.OK, status));
        Assert.Equal(20, EditsFile.Read(review.Lab.PathOf("edits.csv")).Lines.Count);

        var before = review.Lab.Read(review.Lab.Write("edits.csv", "subject,action\n01,exclude\n"));
        Assert.Equal(HttpStatusCode.Conflict, await Post([new { action = "add", onset = 50, offset = 51 }]));
        Assert.Equal(HttpStatusCode.Conflict, await Post([], new { action = "exclude" }));
        Assert.Equal(HttpStatusCode.BadRequest, await Post([new { action = "erase" }]));
        Assert.Equal(before, review.Lab.Read("edits.csv"));
    }

    [Fact]
    public async Task The_report_holds_the_edits_so_far()
    {
        using var review = new Reviewing(Reviewing.Editing + "report: [{section: Results, text: None.}]\n");
        review.Lab.Write("edits.csv", "subject,trial,action,note\n1,2,exclude,sneezed\n");
        using var report = UglyToad.PdfPig.PdfDocument.Open(await review.Client.GetByteArrayAsync("report.pdf"));
        Assert.Contains(report.GetPages(), page => page.Text.Contains("sneezed"));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(333)]
    [InlineData(20_000)]
    public void Thinning_keeps_every_peak_and_gap(int pixels)
    {
        var x = Synthetic.Samples(30_001, i => i == 12_345 ? 7 : i == 30_000 ? -3 : 0).Missing(20_000, 26_000);
        var window = new Signals(Synthetic.Horizontal(1000, x)).Window(null, null, pixels);
        var rows = window.Chunk(window.Length / 5).ToList();
        Assert.InRange(rows[0].Length, 2, (4 * pixels) + 2);
        Assert.Equal(12.345, rows[0][Array.IndexOf(rows[1], 7)], 30.0 / pixels);
        Assert.Contains(-3, rows[1]);
        Assert.Contains(double.NaN, rows[1]);
    }

    [Fact]
    public void Unsure_events_those_off_the_main_sequence_and_loss_raise_a_trials_doubt()
    {
        static Trial Trial(double factor = 1, double confidence = 1, double seen = 20) => new(
            new Events(
                new Table(
                    Events.Onset.Of(Synthetic.Samples(10, i => i)),
                    new Field("amplitude", "").Of(Synthetic.Samples(10, i => 1 + i)),
                    new Field("peak_velocity", "").Of(Synthetic.Samples(10, i => 60 * (1 + i) * (i % 2 == 0 ? 1.1 : 0.9) * (i == 4 ? factor : 1))),
                    new Field("confidence", "").Of(Synthetic.Samples(10, i => i < 2 ? confidence : 1))),
                [new(0, seen)]).Keyed(""),
            Synthetic.Horizontal(1, new double[20]).Keyed(""));

        Assert.Equal([0, 1, 2, 5], new Doubts([Trial(), Trial(factor: 3), Trial(confidence: 0.85), Trial(seen: 10)]).Trials.Select(trial => trial.Score));
    }
}
