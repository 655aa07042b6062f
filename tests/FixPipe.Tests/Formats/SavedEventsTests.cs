using FixPipe.Formats;

namespace FixPipe.Tests.Formats;

public sealed class SavedEventsTests : IDisposable
{
    private static readonly Field Direction = new("direction", "Direction", "deg") { IsCircular = true };
    private static readonly Field Speed = new("speed", "Speed", "deg/s");
    private static readonly Field Sort = new("sort", "Sort");

    private readonly Lab lab = new();

    public SavedEventsTests() => lab.Given("found", Trial("01", 1, 0.5, 1.5), Trial("01", 2), Trial("02", 1, 0.1), Trial("02", 2));

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void Events_come_back_with_their_items_observed_time_and_units(string format)
    {
        var saved = Save(format)["kept"].Main.Items;

        var read = Reading.Of(lab, "events", $"tables/kept.{format}");

        Assert.Equal(saved.Select(Describe), read.Items.Select(Describe));
        Assert.Equal([Events.Onset, Direction, Speed, Sort], read.At<Events>(0).Table.Columns.Select(column => column.Field));
        Assert.Empty(read.Remarks);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void A_result_without_any_event_comes_back_too(string format)
    {
        Save(format, "{trial: 2}");

        Assert.Equal([1.5, 1.5], Reading.Of(lab, "events", $"tables/kept.{format}").Items.Select(item => item.Load<Events>().ObservedTime));
    }

    [Fact]
    public void The_sidecar_is_an_input_and_the_pipeline_may_rename_and_shorten()
    {
        Save("csv");
        const string Step = "it: {use: read.events, path: tables/kept.csv, keys: {person: subject}, time_unit: s, span: [0 s, 1.5 s]}";

        var run = lab.Steps(Step);

        Assert.Equal(["kept.csv", "kept.observed.json"], run.Inputs.Select(input => input.Name));
        Assert.Equal("person=01, trial=1", $"{run["it"].Main.Items[0].Keys}");
        Assert.All(run["it"].Main.Items, item => Assert.Equal(1, item.Load<Events>().ObservedTime));
    }

    [Fact]
    public void A_table_that_was_edited_in_a_spreadsheet_is_matched_and_what_it_lost_is_said()
    {
        Save("csv");
        lab.Write("tables/kept.csv", "subject;trial;onset;direction;speed;sort\n1;1;0,5;170;3;a\n");
        var read = Reading.Of(lab, "events", "tables/kept.csv");
        lab.Write("tables/kept.csv", "subject,trial,onset\n03,1,0.5\n");

        Assert.Equal([1, 0, 0, 0], read.Items.Select(item => item.Load<Events>().Count));
        Assert.Matches("subject=02, trial=1.*had events when saved", read.Remarks);
        Assert.Contains("does not fit kept.observed.json", Reading.Of(lab, "events", "tables/kept.csv").Failure, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{")]
    [InlineData("[]")]
    [InlineData("{\"fixpipe\": 1, \"columns\": [], \"items\": [1]}")]
    public void A_damaged_sidecar_is_named(string content)
    {
        Save("csv");
        lab.Write("tables/kept.observed.json", content);

        Assert.Matches("kept.observed.json.*damaged", Reading.Of(lab, "events", "tables/kept.csv").Failure);
    }

    private static Item Trial(string subject, int trial, params double[] onsets) => new(
        Keys.Of("subject", subject).With("trial", trial),
        new Events(
            new Table(Events.Onset.Of(onsets), Direction.Of([.. onsets.Select(t => 170 + t)]), Speed.Of(onsets), Sort.Of([.. onsets.Select(_ => "a")])),
            Coverage.Of([new(0, 2)]).Without([new(0.75, 1.25)])));

    private static string Describe(Item item) => item.Load<Events>() is var events
        ? $"{item.Keys} {string.Join(' ', events.Spans)} {string.Join(' ', events.Observed)} {string.Join(' ', events.Table.Columns.SelectMany(c => c.Texts))}"
        : "";

    private RunRecord Save(string format, string where = "{trial: [1, 2]}")
    {
        var run = lab.Steps($"kept: {{use: select, from: found, where: {where}, save: {format}}}");
        ResultFiles.Write(run, lab.Folder);
        return run;
    }
}
