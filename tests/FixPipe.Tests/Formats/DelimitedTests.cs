using System.Globalization;
using System.Text;
using CsCheck;
using FixPipe.Formats;
using static FixPipe.Tests.Formats.Reading;

namespace FixPipe.Tests.Formats;

public class DelimitedTests
{
    private const string Plain = "time,x,y\n0,0.5,-1.25\n2,,3\n4,1.5,2\n6,2.5,0.125\n";

    [Theory]
    [InlineData(Plain)]
    [InlineData("time;x;y\r\n0;0,5;-1,25\r\n2;NA;3\r\n4;1,5;2\r\n6;2,5;0,125")]
    [InlineData("sep=;\rtime;x;y\r0;0,5;-1,25\r2;n/a;3\r4;1,5;2\r6;2,5;0,125\r")]
    [InlineData("time\tx\ty\r\r\n0\t.5\t−1.25\r\r\n2\tNaN\t3\r\r\n4\t+1.5\t2\r\r\n6\t2.5\t1.25E-1\r\r\n")]
    [InlineData("  time      x      y\n     0    0.5  -1.25\n     2      .      3\n     4    1.5      2\n     6    2.5  0.125\n")]
    [InlineData("time x y\n0 0,5 -1,25\n2 NA 3\n4 1,5 2\n6 2,5 0,125\n")]
    [InlineData("Session 3, Müller,,\nrate,500\n,,\n TIME , X , Y \n0, 0.5, -1.25\n\n2, , 3\n,,\n4, 1.5, 2\n6, 2.5, 0.125\n\n")]
    [InlineData("# simulated\n# time x y\n0.000e+00 5.000e-01 -1.250e+00\n2.000e+00 nan 3.000e+00\n# a remark\n4.000e+00 1.500e+00 2.000e+00\n6.000e+00 "
        + "2.500e+00 1.250e-01\n")]
    [InlineData("\"time\",\"x\",\"y\"\n\"0\",\"0,5\",\"-1,25\"\n\"2\",\"\",\"3\"\n\"4\",\"1,5\",\"2\"\n\"6\",\"2,5\",\"0,125\"\n")]
    [InlineData("\"time\" \"x\" \"y\"\n\"1\" 0 0.5 -1.25\n\"2\" 2 NA 3\n\"3\" 4 1.5 2\n\"4\" 6 2.5 0.125\n")]
    [InlineData("time,x,y,note,\nms,deg,deg,,\n0,0.5,-1.25,\"two\nlines\",\n2,#N/A,3\n4,1.5,2,,\n6,2.5,0.125,,\n")]
    [InlineData("time|x|y\n0|0.5|-1.25\n2||3\ntime|x|y\n4|1.5|2\n6|2.5|0.125\n")]
    public void However_a_file_was_saved_it_gives_the_same_gaze(string text) => AssertPlain(Of("gaze", text, "columns: {time: time, x: x, y: y}, " + MsDeg));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    public void Every_Unicode_encoding_reads_with_or_without_a_mark_and_gzipped(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        foreach (var bytes in new[] { encoding.GetBytes(Plain), [.. encoding.Preamble, .. encoding.GetBytes(Plain)] })
        {
            AssertPlain(Of("gaze", bytes, MsDeg));
            AssertPlain(Of("gaze", Gzip(bytes), MsDeg));
        }

        Assert.Equal("title: Müller\nseed: 1\n", TextDecoding.ReadAllText(encoding.GetBytes("title: Müller\r\nseed: 1\r")));
    }

    [Fact]
    public void A_legacy_code_page_is_guessed_aloud_or_named()
    {
        byte[] bytes = [.. "name,age\n"u8, 0xC8, .. "ech,30\n"u8];

        Assert.Contains("Line 2 is not UTF-8", Of("table", bytes).Remarks);
        Assert.Equal(["Èech"], Of("table", bytes).Table["name"].Texts);
        Assert.Equal(["Čech"], Of("table", bytes, "encoding: windows-1250").Table["name"].Texts);
    }

    [Theory]
    [InlineData("time\tx\n0\t1,234\n2\t1,250\n", "decimal: comma", "decimal: point", 1234)]
    [InlineData("time;x\n0;1.234,5\n2;7,5\n", "decimal: comma", "decimal: comma", 1234.5)]
    [InlineData("x\n1,25\n2,75\n", "separator: comma", "decimal: comma", 1.25)]
    public void An_ambiguous_number_gets_the_setting_that_settles_it(string text, string named, string setting, double first)
    {
        const string Parameters = "columns: {x: x}, rate: 500 Hz, unit: arcmin, ";

        Assert.Matches($"data.txt.*2.*{named}", Of("gaze", text, Parameters).Failure);
        Assert.Equal(first / 60, Of("gaze", text, Parameters + setting).Gaze.Traces[0].X[0], 12);
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("time,x,y\n", "no samples")]
    [InlineData("0,1,2\n2,1.5,2\n4,oops,2\n6,1,2\n", "3.*Column 2 holds \"oops\"")]
    [InlineData("0,oops,2\n2,1.5,2\n4,1,2\n6,1,2\n", "1.*Column 2 holds \"oops\"")]
    [InlineData("0,1,2\n2,1\n4,1,2\n6,1,2\n", "2.*2 cells where the file has 3")]
    [InlineData("t,x,y\n0,1,5,2,5\n2,1,5,2,5\n4,1,5,2,5\n", "5 cells where the file has 3")]
    [InlineData("0,1,2\n2,\"1,2\n4,1,2\n6,1,2\n8,1,2\n", "2.*quotation mark")]
    [InlineData("0,1\n2,1\n", "y is column 3, but the file has 2")]
    public void A_broken_file_gets_its_line_and_a_cure(string text, string message) => Assert.Matches(message, Of("gaze", text, Positional).Failure);

    [Fact]
    public void A_last_line_that_was_cut_off_is_left_out_aloud()
    {
        var read = Of("gaze", "0,1,2\n2,1,2\n4,1,2\n6,1,2\n8,1", Positional);

        Assert.Equal(4, read.Gaze.Length);
        Assert.Contains("middle of line 5", read.Remarks);
    }

    [Fact]
    public void A_damaged_first_row_does_not_pass_for_a_title()
    {
        Assert.Contains("Line 1 holds only numbers", Of("gaze", "0,1\n2,1,2\n4,1,2\n6,1,2\n", Positional).Remarks);
        Assert.Contains("holds \"#DIV/0!\"", Of("events", "onset\n#DIV/0!\n1.5\n2.5\n3.5\n", "time_unit: s").Failure);
    }

    [Fact]
    public void A_mistyped_header_gets_a_suggestion() =>
        Assert.Contains("did you mean time?", Of("gaze", Plain, "columns: {time: tiem, x: x}, " + MsDeg).Failure);

    [Fact]
    public void Units_are_never_assumed()
    {
        Assert.Contains("Set time_unit: ms, which gives 500 Hz", Of("gaze", Plain, "unit: deg").Failure);
        Assert.Contains("Set unit", Of("gaze", Plain, "time_unit: ms").Failure);
        AssertPlain(Of("gaze", Plain.Replace("time,x,y", "Time (ms),x_deg,Y [°]")));
    }

    [Fact]
    public void Columns_that_cannot_be_gaze_are_refused_before_any_work()
    {
        using var lab = new Lab();
        lab.Write("a.csv", Plain);

        var problems = lab.Problems("it: {use: read.gaze, path: a.csv, columns: {left_x: 1, right.y: 2, time: 2}}");

        Assert.All(["did you mean left.x", "right.y needs right.x", "the same column"], text => Assert.Contains(text, problems));
    }

    [Fact]
    public void A_table_keeps_its_keys_as_text_and_types_its_other_columns()
    {
        var table = Of("table", "Subject;age;code;day;group\n02;31,5;007;24.12.2025;a\n3,0;NA;012;01.02.2026;b\n", "keys: [subject]").Table;

        Assert.Equal(["02", "3"], table["subject"].Texts);
        Assert.True(table["subject"].Field.IsKey);
        Assert.Equal([31.5, double.NaN], table["age"].Numbers);
        Assert.Equal([true, false, true, true, true], table.Columns.Select(column => column.IsText));
    }

    [Fact]
    public void A_table_of_text_alone_has_its_first_full_line_as_header() =>
        Assert.Equal(["Anna Berg", "Bo", "Cy"], Of("table", "Groups,\nname,group\nAnna Berg,patient\nBo,control\nCy,control\n").Table["name"].Texts);

    [Fact]
    public void Numbers_are_rounded_exactly_as_the_runtime_rounds_them() =>
        Gen.Select(Gen.Double[-1e7, 1e7], Gen.Int[0, 20], Gen.Char["FeG"]).ForEach(
            (number, digits, style) =>
            {
                var text = number.ToString($"{style}{digits}", CultureInfo.InvariantCulture);
                Assert.Equal(text.Length, NumberParser.Read(Encoding.ASCII.GetBytes(text), 0, '.', out var parsed));
                Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), parsed);
            },
            count: 20_000);

    [Fact]
    public void The_fast_path_gives_the_same_bits_among_rows_of_any_spelling() =>
        Gen.Select(Gen.Double[-1, 1], Gen.Int[0, 12], Gen.Int[0, 12], Gen.Int[0, 40]).Array[600].ForEach(
            cells =>
            {
                using var lab = new Lab();
                string[] texts = [.. cells.Select(c =>
                    (c.Item1 * Math.Pow(10, c.Item2)).ToString((c.Item4 == 0 ? "e" : "F") + c.Item3, CultureInfo.InvariantCulture))];
                var file = new DataFile([lab.Write("a",
                    string.Concat(texts.Chunk(2).Select((row, i) => $"{row[0]}, {row[1]}{(i % 3 == 0 ? "\r\n" : "\n")}")))]);
                Cells[] read = [new(0, CellKind.Number), new(1, CellKind.Number)];
                new DelimitedSheet(file, new(',', ["", ""], 0, 2)).Read(read);
                Assert.Equal(texts.Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
                    read[0].Values.Zip(read[1].Values, (a, b) => new[] { a, b }).SelectMany(row => row));
            },
            count: 50);

    [Fact]
    public void Line_ends_that_straddle_the_buffer_count_once()
    {
        var text = Rows(30_000, i => $"{i},{(i == 29_999 ? "bad" : "1")},2\r");

        Assert.Contains("30000", Of("gaze", text, Positional).Failure);
    }

    private static void AssertPlain(Reading read)
    {
        Assert.Equal("", read.Remarks);
        Assert.Equal((0, 500), (read.Gaze.Start, read.Gaze.Rate));
        Assert.Equal([0.5, double.NaN, 1.5, 2.5], read.Gaze.Traces[0].X);
        Assert.Equal([-1.25, double.NaN, 2, 0.125], read.Gaze.Traces[0].Y);
    }
}
