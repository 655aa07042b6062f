using System.Text.Json;

namespace FixPipe.Tests.Review;

public sealed class PageTests(Browser browser) : IClassFixture<Browser>
{
    [BrowserFact]
    public async Task Corrections_outlast_a_reload_and_reach_the_tables_and_methods()
    {
        const string Reason = "=1+1, <img src=x> \"müde\"";
        using var review = new Reviewing();
        await using var tab = await browser.OpenAsync(review.Address);
        await tab.PressAsync("ArrowRight", "q", "q", "R", "ArrowRight", "Delete", "ArrowRight", "Delete", "u", "Enter", "x");
        await tab.Page.Keyboard.SendCharacterAsync(Reason);
        await tab.PressAsync("Enter");
        await tab.Page.ReloadAsync();
        await tab.ShowsAsync("status", $"excluded: {Reason}");
        Assert.Equal("4 listed · 1 checked · 1 excluded", await tab.TextAsync("progress"));
        await tab.PressAsync("ArrowUp", "ArrowRight");
        Assert.Equal("Event 1 of 2, by hand", await tab.TextAsync("event-title"));

        var lab = review.Lab;
        var run = lab.RunFile(lab.PathOf("study.yaml"));
        var (found, corrected) = (run["saccades"].Main.Items[0].Load<Events>(), run["corrected"].Main.Items[0].Load<Events>());
        Assert.Equal(found.Onsets[0] - 0.004, corrected.Onsets[0], 1e-9);
        Assert.Equal(found.Offsets[0] + 0.01, corrected.Offsets[0], 1e-9);
        Assert.Equal(["subject,trial,action", "01,1,add", "01,1,delete", "01,1,checked", "01,2,exclude"], Rows(lab));
        Assert.Contains("\"'=1+1, <img src=x> \"\"müde\"\"\"", lab.Read("edits.csv"));
        Assert.Equal(0, lab.Cli("run", lab.PathOf("study.yaml")).ExitCode);
        Assert.Equal(1 + 2 + 3 + 3, lab.Read("out/tables/corrected.csv").Count(c => c == '\n'));
        Assert.All(["out/methods.md", "out/manuscript/methods.md"], file =>
            Assert.Matches("in 1 of 4 trials: 0 added, 1 deleted and 1 moved. 1 of 4 trials was excluded by hand", lab.Read(file)));
    }

    [BrowserFact]
    public async Task Two_tabs_and_an_editor_lose_nothing()
    {
        using var review = new Reviewing();
        await using var one = await browser.OpenAsync(review.Address);
        await using var other = await browser.OpenAsync(review.Address);
        await one.PressAsync("ArrowRight", "Delete");
        await other.PressAsync("ArrowDown", "c");
        await File.AppendAllTextAsync(review.Lab.PathOf("edits.csv"), "2,1,exclude,,,by hand");
        await one.PressAsync("f", "a");
        await other.PressAsync("u");

        Assert.Equal(["subject,trial,action", "01,1,delete", "2,1,exclude", "01,1,add"], Rows(review.Lab));
        await one.ShowsAsync("progress", "0 checked · 1 excluded");

        await File.AppendAllTextAsync(review.Lab.PathOf("edits.csv"), "2,2,exclud\n");
        await one.ShowsAsync("mistakes", "edits.csv, line 5");
        await one.PressAsync("c");
        Assert.Equal("2,2,exclud", Rows(review.Lab)[^1]);
    }

    [BrowserFact]
    public async Task The_page_is_read_only_until_the_lines_that_it_shows_are_added()
    {
        using var review = new Reviewing(Reviewing.Detection);
        await using var tab = await browser.OpenAsync(review.Address);
        await tab.PressAsync("ArrowRight", "Delete");
        Assert.Contains("read-only", await tab.TextAsync("message"));
        Assert.Contains("group <b>patients</b>", await tab.TextAsync("trial"));
        await tab.PressAsync("b");
        Assert.DoesNotContain("patients", await tab.Page.EvaluateExpressionAsync<string>("document.body.textContent"));

        var lines = (await tab.TextAsync("hint")).Split("\n\n")[1];
        review.Lab.Write("study.yaml", Reviewing.Detection + lines.Replace("edits:", "edist:"));
        await tab.ShowsAsync("mistakes", "edist");
        review.Lab.Write("study.yaml", Reviewing.Detection + lines);
        await tab.ShowsAsync("file", "saves to edits.csv");
        Assert.Equal("", await tab.TextAsync("mistakes"));
    }

    [BrowserFact]
    public async Task The_mouse_adds_an_event_and_finds_one_on_the_main_sequence()
    {
        using var review = new Reviewing();
        await using var tab = await browser.OpenAsync(review.Address);
        var (mouse, panel) = (tab.Page.Mouse, await (await tab.Page.QuerySelectorAsync("#panels .u-over")).BoundingBoxAsync());
        await tab.Page.Keyboard.DownAsync("Shift");
        await mouse.MoveAsync(panel.X + (panel.Width / 4), panel.Y + 20);
        await mouse.DownAsync();
        await mouse.MoveAsync(panel.X + (panel.Width / 3), panel.Y + 20);
        await mouse.UpAsync();
        await tab.Page.Keyboard.UpAsync("Shift");
        await tab.ShowsAsync("message", "Event added");
        Assert.Contains("01,1,add,0.3,0.4,", review.Lab.Read("edits.csv"));

        // The axes reach 1.3 times beyond the saccades.
        var points = review.Get("list?view=corrected").GetProperty("sequence").Deserialize<double[][]>();
        var fastest = points.MaxBy(point => point[3]);
        decimal Share(int axis) =>
            (decimal)(Math.Log(1.3 * fastest[axis] / points.Min(p => p[axis])) / Math.Log(1.69 * points.Max(p => p[axis]) / points.Min(p => p[axis])));
        var cloud = await (await tab.Page.QuerySelectorAsync("#sequence .u-over")).BoundingBoxAsync();
        await mouse.ClickAsync(cloud.X + (cloud.Width * Share(2)), cloud.Y + (cloud.Height * (1 - Share(3))));
        await tab.ShowsAsync("event", $"Onset{fastest[1]:F3} s");
        Assert.StartsWith($"subject 0{1 + ((int)fastest[0] / 2)} · trial {1 + ((int)fastest[0] % 2)}", await tab.TextAsync("trial"));
    }

    private static string[] Rows(Lab lab) => [.. lab.Read("edits.csv").TrimEnd().Split('\n').Select(line => string.Join(',', line.Split(',').Take(3)))];
}
