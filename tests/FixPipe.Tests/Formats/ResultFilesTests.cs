using CsCheck;
using FixPipe.Formats;

namespace FixPipe.Tests.Formats;

public class ResultFilesTests
{
    private static readonly Field Value = new("value", "Value");

    [Fact]
    public void Keys_come_first_numbers_are_exact_and_formulas_stay_text()
    {
        using var lab = new Lab();
        var table = new Table(Value.Of(-0.1, double.NaN, 1e-7, -0.0), new Field("=sum", "").Of("=1+1", "@a, \"b\"", "-2", "a;=b"));

        Write(lab.Given("given", new Item(Keys.Of("subject", "-x").With("position", -5), table)),
            "it: {use: select, from: given, where: {position: [\"-5\"]}}");

        Assert.Equal(
            "subject,position,value,'=sum\n'-x,-5,-0.1,'=1+1\n'-x,-5,,\"'@a, \"\"b\"\"\"\n'-x,-5,1e-07,-2\n'-x,-5,0,\"a;=b\"\n"u8.ToArray(),
            File.ReadAllBytes(lab.PathOf("tables/it.csv")));
        Assert.Equal(table["=sum"].Texts, Reading.Of(lab, "table", "tables/it.csv").Table["=sum"].Texts);
    }

    [Fact]
    public void Gaze_is_written_only_when_asked_with_a_column_for_every_eye()
    {
        using var lab = new Lab();
        lab.Given("given", new Item(Keys.Of("block", 1), new Gaze(1, 2, new Trace(Eye.Left, [1, 2]))),
            new Item(Keys.Of("block", 2), new Gaze(5, 2, new Trace(Eye.Right, [3]))));

        Write(lab, "it: {use: filter.pad_gaps, from: given, margin: 1 s, save: csv}");

        Assert.Equal(["it.csv"], Directory.GetFiles(lab.PathOf("tables")).Select(Path.GetFileName));
        Assert.Equal("block,time,left.x,right.x\n1,1,1,\n1,1.5,2,\n2,5,,3\n", lab.Read("tables/it.csv"));
    }

    [Fact]
    public void Saved_gaze_reads_back_bit_for_bit_and_replaces_the_other_form()
    {
        using var lab = new Lab();
        foreach (var form in new[] { "csv", "parquet" })
        {
            var run = Write(lab, $"it: {{use: model.recording, subjects: 2, trials: 1, duration: 2 s, save: {form}}}");
            var files = Directory.GetFiles(lab.PathOf("tables")).Select(Path.GetFileName).Where(name => !name.EndsWith(".json", StringComparison.Ordinal));
            var read = Reading.Of(lab, "gaze", $"tables/it.{form}", "keys: [subject, trial], time_unit: s, unit: deg");

            Assert.Equal(["it", "it.blinks", "it.microsaccades"], files.Select(name => name.Replace($".{form}", "")).Order());
            Assert.Equal(run["it"].Main.Items.Select(item => item.Keys), read.Items.Select(item => item.Keys));
            Assert.Equal(run["it"].Main.Items[1].Load<Gaze>().Traces[1].Y, read.At<Gaze>(1).Traces[1].Y);
        }
    }

    [Fact]
    public void Any_numbers_are_written_as_their_shortest_exact_text() => Gen.OneOf(
        Gen.Double,
        Gen.Select(Gen.Long[-99_999, 99_999], Gen.Int[-16, 16], (digits, power) => digits / Math.Pow(10, power)),
        Gen.Select(Gen.Long[1L << 52, 1L << 53], Gen.Int[-95, 0], (bits, power) => Math.ScaleB(bits, power))).Array[20_000, 40_000].ForEach(
        numbers =>
        {
            using var bytes = new MemoryStream();
            CsvWriter.Write([new Table(Value.Of(numbers))], bytes, guardFormulas: true);
            Assert.Equal(string.Concat(numbers.Select(n => (double.IsNaN(n) ? "\"\"" : Number.Exact(n)) + "\n").Prepend("value\n")),
                System.Text.Encoding.UTF8.GetString(bytes.ToArray()));
        },
        count: 4);

    private static RunRecord Write(Lab lab, string steps)
    {
        var run = lab.Steps(steps);
        ResultFiles.Write(run, lab.Folder);
        return run;
    }
}
