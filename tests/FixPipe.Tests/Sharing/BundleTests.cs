using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace FixPipe.Tests.Sharing;

public sealed class BundleTests : IDisposable
{
    private readonly Lab ours = new(), theirs = new();

    private string Bundle => theirs.PathOf("bundle.zip");

    public void Dispose()
    {
        ours.Dispose();
        theirs.Dispose();
    }

    [Fact]
    public void A_bundle_verifies_elsewhere_without_the_originals_and_one_changed_sample_is_traced_to_its_file()
    {
        Pack(ours.WriteStudy());
        Directory.Delete(ours.PathOf("data"), recursive: true);
        File.Delete(ours.PathOf("study.yaml"));

        Assert.Equal(0, theirs.Cli("verify", Bundle).ExitCode);
        Assert.Equal(0, theirs.Cli("run", Bundle).ExitCode);
        ZipFile.ExtractToDirectory(Bundle, theirs.PathOf("unzipped"));
        Assert.Equal(theirs.Bytes("unzipped/report"), theirs.Bytes());
        Assert.Equal(Study.Pipeline, theirs.Read("unzipped/study.yaml"));

        var lines = File.ReadAllLines(theirs.PathOf("unzipped/data/f02.1.dat"));
        lines[50] = $"100\t{double.Parse(lines[50].Split('\t')[1], provider: null) + 1e-5:F5}\t{lines[50].Split('\t')[2]}";
        File.WriteAllLines(theirs.PathOf("unzipped/data/f02.1.dat"), lines);
        ZipFile.CreateFromDirectory(theirs.PathOf("unzipped"), theirs.PathOf("changed.zip"), CompressionLevel.Fastest, includeBaseDirectory: true);
        var result = theirs.Cli("verify", theirs.PathOf("changed.zip"));

        Assert.Equal(1, result.ExitCode);
        Assert.Matches(@"(?s)First cause\n  gaze: input f02.1.dat changed.*\n  msd\n.*\n  exponents\n    alpha: 2 of 6 values moved, most at subject=02",
            result.Out);
    }

    [Fact]
    public void Settings_extended_files_and_absolute_paths_are_packed_with_relative_paths_and_params_that_still_work()
    {
        ours.WriteStudy();
        ours.WriteStudy(trials: 1, folder: "far away/$(data)");
        ours.Write("groups.csv", "subject,group\n01,young\n02,\"old: 'very'\"\n");
        var pipeline = ours.Write("work/mine.yaml", $$"""
            fixpipe: 1
            extends: {{ours.PathOf("study.yaml")}}
            title: "𝄞 Costs $${x}, at ${threshold}"    # A comment stays.
            steps:
              groups:
                use: read.table
                path: &table {{ours.PathOf("groups.csv")}}
              again: {use: read.table, path: *table}
            """);

        Pack(pipeline, "--set", $"data={ours.PathOf("far away/$(data)")}", "--set", "threshold=4", "--set", "msd.max_lag=100 ms", "--set", "msd.by=[subject]",
            "--set", "seed=3");
        ZipFile.ExtractToDirectory(Bundle, theirs.PathOf("unzipped"));
        string[] texts = [.. Directory.GetFiles(theirs.PathOf("unzipped"), "*", SearchOption.AllDirectories).Select(File.ReadAllText)];

        Assert.DoesNotContain(texts, text => text.Contains(Path.GetFileName(ours.Folder)));
        Assert.Contains(texts, text => text.Contains("# A comment stays."));
        Assert.Equal(0, theirs.Cli("verify", Bundle).ExitCode);
        Assert.Equal("𝄞 Costs ${x}, at 4", theirs.Load("unzipped/mine.yaml").Document.Title);
        Assert.Contains("threshold 4 → 15", theirs.Cli("verify", Bundle, "--set", "threshold=15").Out);
    }

    [Fact]
    public void A_choice_between_simulated_and_real_data_is_still_open_in_a_bundle()
    {
        ours.WriteStudy();
        ours.Write("common/base.yaml", """
            fixpipe: 1
            params: {data: simulated, files: "${data}/f{subject}.1.dat"}
            steps:
              gaze:
                choose: ${data}
                simulated: {use: model.recording, trials: 1, duration: 1 s}
                otherwise: {use: read.gaze, path: "${files}", columns: {time: 1, x: 2}, time_unit: ms, unit: deg}
            """);
        Pack(ours.Write("top.yaml", "fixpipe: 1\nextends: common/base.yaml\nsteps: {quality: {use: estimate.quality, from: gaze}}"), "--set", "seed=2");

        var result = theirs.Cli("run", Bundle, "--no-report", "--set", $"data={ours.PathOf("data")}");

        Assert.Equal((0, 0), (result.ExitCode, theirs.Cli("verify", Bundle).ExitCode));
        Assert.Contains("f02.1.dat", theirs.Read("out/run.json"));
    }

    [Fact]
    public void Without_its_recordings_a_bundle_keeps_their_hashes_and_verifies_with_ones_own_copies()
    {
        ours.WriteStudy();
        ours.Write("data/people.csv", "subject,name\n01,Ada Example\n");
        Pack(ours.Write("study.yaml", Study.Pipeline + "  people: {use: read.table, path: \"${data}/people.csv\"}\nreport: [{table: exponents}]"), "--no-data");
        using var zip = ZipFile.OpenRead(Bundle);

        var alone = theirs.Cli("verify", Bundle);

        Assert.DoesNotContain(zip.Entries, entry =>
            entry.Name.EndsWith(".dat", StringComparison.Ordinal) || new StreamReader(entry.Open()).ReadToEnd().Contains("Ada Example"));
        Assert.Contains(Hash(File.OpenRead(ours.PathOf("data/f01.1.dat"))), new StreamReader(zip.GetEntry("ro-crate-metadata.json").Open()).ReadToEnd());
        Assert.Equal(2, alone.ExitCode);
        Assert.Matches("bundle.zip.study.yaml:7:11: no file matches.*without its recordings", alone.Error);
        Assert.Equal(0, theirs.Cli("verify", Bundle, "--set", $"data={ours.PathOf("data")}").ExitCode);
    }

    // The MUST clauses of RO-Crate 1.1, sections 4.1, 6 and 7.
    [Fact]
    public void A_bundle_is_a_valid_RO_Crate()
    {
        ours.WriteStudy(folder: "my data");
        Pack(ours.Write("study.yaml", Study.Pipeline.Replace("data: data", "data: my data") + "authors: [Zoë Ångström]"), "--licence",
            "https://spdx.org/licenses/CC-BY-4.0");
        using var zip = ZipFile.OpenRead(Bundle);
        var crate = JsonNode.Parse(zip.GetEntry("ro-crate-metadata.json").Open());
        var entities = crate["@graph"].AsArray().ToDictionary(entity => (string)entity["@id"]);
        var root = entities[(string)entities["ro-crate-metadata.json"]["about"]["@id"]];
        var parts = root["hasPart"].AsArray().Select(part => (string)part["@id"]).ToList();

        Assert.Equal("https://w3id.org/ro/crate/1.1/context", (string)crate["@context"][0]);
        Assert.Equal(("./", "Dataset", "A small study"), ((string)root["@id"], (string)root["@type"], (string)root["name"]));
        Assert.Matches(@"^\d{4}-\d\d-\d\d$", (string)root["datePublished"]);
        Assert.NotEmpty((string)root["description"]);
        Assert.Contains((string)root["license"]["@id"], entities.Keys);
        Assert.Equal("Zoë Ångström", (string)entities[(string)root["author"][0]["@id"]]["name"]);
        Assert.Contains("my%20data/f01.1.dat", parts);
        Assert.Equal(zip.Entries.Select(entry => entry.FullName).Where(name => name != "ro-crate-metadata.json"), parts.Select(Uri.UnescapeDataString));
        Assert.All(parts, part => Assert.Equal(Hash(zip.GetEntry(Uri.UnescapeDataString(part)).Open()), (string)entities[part]["sha256"]));
    }

    [Theory]
    [InlineData("../escaped.txt", 1, "leaves the bundle")]
    [InlineData("data/../../escaped.txt", 1, "leaves the bundle")]
    [InlineData("/escaped.txt", 1, "is absolute")]
    [InlineData("..\\escaped.txt", 1, "backslash")]
    [InlineData("C:/escaped.txt", 1, "drive")]
    [InlineData("study.yaml", 1, "twice")]
    [InlineData("zeros.dat", 300, "past the limit")]
    public void An_entry_cannot_land_outside_the_bundles_folder_or_unpack_without_bound(string name, int megabytes, string expected)
    {
        File.Copy(Repository.PathOf("tests/FixPipe.Tests/Fixtures/format-1/study.zip"), Bundle);
        using (var zip = ZipFile.Open(Bundle, ZipArchiveMode.Update))
        {
            using var entry = zip.CreateEntry(name).Open();
            entry.Write(new byte[megabytes << 20]);
        }

        var result = theirs.Cli("run", Bundle);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Error);
        Assert.Equal([Bundle], Directory.GetFiles(theirs.Folder, "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_damaged_bundle_is_refused_or_still_whole()
    {
        var bytes = File.ReadAllBytes(Repository.PathOf("tests/FixPipe.Tests/Fixtures/format-1/study.zip"));
        var random = new RandomStream("bundle");
        var results = Enumerable.Range(0, 40).Select(round =>
        {
            byte[] damaged = round % 4 == 0 ? bytes[..random.Below(bytes.Length)] : [.. bytes];
            damaged[round % 2 == 0 ? random.Below(damaged.Length) : damaged.Length - 1 - random.Below(1500)] ^= 0x55;
            return theirs.Cli("plan", theirs.Write("bundle.zip", damaged));
        }).ToList();

        Assert.All(results, result => Assert.True(result.ExitCode == 0 || (result.ExitCode == 2 && result.Error.Contains("bundle.zip")), result.Error));
        Assert.InRange(results.Count(result => result.ExitCode == 2), 20, 40);
    }

    // These files were written by the release that brought their format. They are never rewritten.
    [Theory]
    [InlineData("format-1/study.zip")]
    [InlineData("format-1/study.yaml")]
    public void What_an_earlier_release_stored_still_verifies(string name)
    {
        var result = theirs.Cli("verify", Repository.PathOf($"tests/FixPipe.Tests/Fixtures/{name}"));

        Assert.True(result.ExitCode == 0, result.Out + result.Error);
    }

    private static string Hash(Stream stream)
    {
        using (stream)
        {
            return Convert.ToHexStringLower(SHA256.HashData(stream));
        }
    }

    private void Pack(string pipeline, params string[] further)
    {
        var result = ours.Cli(["pack", pipeline, "--out", Bundle, .. further]);
        Assert.True(result.ExitCode == 0, result.Error);
    }
}
