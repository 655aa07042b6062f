namespace FixPipe.Tests.Engine;

public sealed class KeySpellingTests : IDisposable
{
    private const string People = "people: {use: read.table, path: people.csv, keys: [subject]}\n";

    private readonly Lab lab = new();

    public KeySpellingTests() => lab.Write("people.csv", "subject,ACUITY,group\n01,1,control\n02,2,CONTROL\n10,4,patient\n11,8,patient\n");

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("J\u00F6rg", "Jo\u0308rg", true)]
    [InlineData("\u1EC7", "e\u0323\u0302", true)]
    [InlineData("\uD55C", "\u1112\u1161\u11AB", true)]
    [InlineData("\u304C", "\u304B\u3099", true)]
    [InlineData("a\u0301\u0300", "a\u0300\u0301", false)]
    [InlineData("J\u00F6rg", "Jorg", false)]
    [InlineData("007", "7", true)]
    [InlineData("00", "0", true)]
    [InlineData("s01", "s1", false)]
    [InlineData("", "0", false)]
    public void Values_meet_in_any_Unicode_form_and_without_leading_zeros(string ours, string theirs, bool meet) =>
        Assert.Equal(meet ? ours : null, KeySpelling.Match([ours], [theirs]).GetValueOrDefault(theirs));

    [Theory]
    [InlineData("rt", "RT|rt", "rt")]
    [InlineData("rt", "RT|rt [ms]", "RT")]
    [InlineData("rt", "RT [ms]|start", "RT [ms]")]
    [InlineData("rt", "RT|Rt", null)]
    public void A_name_is_found_in_any_case_unless_that_is_ambiguous(string wanted, string names, string? found) =>
        Assert.Equal(found, KeySpelling.FindName(names.Split('|'), wanted));

    [Fact]
    public void A_side_that_holds_both_spellings_keeps_them_apart()
    {
        Assert.Equal(["1"], KeySpelling.Match(["1"], ["1", "01"]).Keys);
        Assert.Empty(KeySpelling.Match(["1", "01"], ["001"]));
        Assert.False(new Condition(["1"]).Among(["1", "01"]).Holds(new("subject", "01")));
    }

    [Fact]
    public void A_list_keeps_the_spelling_of_the_data_and_warns_once_of_what_it_lacks_also_from_the_cache()
    {
        lab.Given("gaze", "01 02 03 10".Split(' ').Select(subject => Synthetic.Horizontal(100, 1, 2).Keyed($"subject={subject}")));
        for (var pass = 0; pass < 2; pass++)
        {
            var run = lab.Steps("s: {use: select, from: gaze, where: {Subject: [1, 2, 10, 77]}}");
            Assert.Equal(["01", "02", "10"], run["s"].Main.Items.Select(item => item.Keys["subject"]));
            Assert.StartsWith("No subject is 77.", Assert.Single(run.Notes).Message);
        }
    }

    [Fact]
    public void Inputs_meet_whatever_their_zeros_and_the_case_of_their_keys_names()
    {
        lab.Write("ages.csv", "Subject,age\n1,20\n2,30\n10,40\n11,50\n");
        var run = lab.Steps(People + """
            ages: {use: read.table, path: ages.csv, keys: [Subject]}
            joined: {use: table.join, from: people, with: ages}
            plain: {use: read.table, path: ages.csv}
            on_column: {use: table.join, from: people, with: plain, on: [subject]}
            """);
        Assert.All([run["joined"].Main.Table, run["on_column"].Main.Table], table =>
        {
            Assert.Equal(["01", "02", "10", "11"], table["subject"].Texts);
            Assert.Equal([20, 30, 40, 50], table.Numbers("age"));
        });
    }

    [Fact]
    public void Two_Unicode_forms_in_one_file_make_one_group()
    {
        lab.Write("people.csv", "subject,value\nZo\u00E9,1\nZoe\u0301,3\n");
        Assert.Equal([2], lab.Steps(People + "m: {use: table.summarize, from: people, column: VALUE, by: [SUBJECT]}")["m"].Main.Table.Numbers("mean"));
    }

    [Fact]
    public void Values_that_differ_in_case_warn_where_they_become_keys()
    {
        var note = Assert.Single(lab.Steps(People + """
            keyed: {use: compute, from: people, keys: {group: group}}
            later: {use: select, from: keyed, if: acuity > 0}
            """).Notes);
        Assert.Equal("keyed", note.Step);
        Assert.Contains("\"control\" and \"CONTROL\"", note.Message);
    }

    [Fact]
    public void A_claim_warns_of_a_listed_value_that_matches_nothing()
    {
        var run = lab.Steps(People, "expect: [{step: people, column: acuity, where: {subject: [1, 2, 3]}, of: sum, equals: 3}]");
        Assert.True(Assert.Single(run.Claims).Holds);
        run.Noted(NoteKind.Warning, "No subject is 3.");
    }

    [Theory]
    [InlineData("table")]
    [InlineData("figure")]
    public void A_report_entry_warns_of_a_listed_value_that_matches_nothing(string entry) =>
        lab.Steps(People, $"report: [{{{entry}: people, where: {{subject: [1, 77]}}}}]").Noted(NoteKind.Warning, "No subject is 77.", "line 5");

    [Theory]
    [InlineData("acuity: \"< 2\"", "{max: 2}")]
    [InlineData("group: {min: 1}", "holds text")]
    [InlineData("acuity: {min: 3, max: 1}", "ends before it starts")]
    public void A_condition_that_cannot_apply_fails(string where, string words) =>
        lab.Steps(People + $"s: {{use: select, from: people, where: {{{where}}}}}").Noted(NoteKind.Failure, words);

    [Fact]
    public void Text_on_a_known_measure_is_a_mistake_before_any_work() => Assert.Contains("{max: 1 deg}", lab.Problems("""
        gaze: {use: model.recording}
        small: {use: select, from: gaze.microsaccades, where: {amplitude: "< 1 deg"}}
        """));

    [Theory]
    [InlineData(135, 225, new[] { 0, 1, 2, 3 })]
    [InlineData(135, -135, new[] { 0, 1, 2, 3 })]
    [InlineData(315, 45, new[] { 4 })]
    [InlineData(-180, 180, new[] { 0, 1, 2, 3, 4, 5 })]
    [InlineData(180, 180, new[] { 1 })]
    public void A_range_of_directions_runs_anticlockwise(double min, double max, int[] rows)
    {
        var table = new Table((new Field("d", "d", "deg") { IsCircular = true }).Of(135, -180, -170, -135, 0, 90, double.NaN));
        Assert.Equal(rows, Condition.Rows(table, [new("d", new([], new(min, Unit.Degrees), new(max, Unit.Degrees)))]));
    }
}
