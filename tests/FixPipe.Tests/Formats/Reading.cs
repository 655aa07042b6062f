using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace FixPipe.Tests.Formats;

/// <summary>One reading step on the real engine, and what came of it.</summary>
internal sealed record Reading(IReadOnlyList<Item> Items, IReadOnlyList<Note> Notes)
{
    public const string MsDeg = "time_unit: ms, unit: deg";
    public const string Positional = "columns: {time: 1, x: 2, y: 3}, " + MsDeg;
    public const string Display = "screen: {width: 40 cm, height: 30 cm, distance: 60 cm}";

    public Gaze Gaze => Assert.Single(Sound).Load<Gaze>();

    public Events Events => Assert.Single(Sound).Load<Events>();

    public Table Table => Assert.Single(Sound).Load<Table>();

    public IEnumerable<string> Keys => Sound.Select(item => item.Keys.ToString());

    public string Failure => Assert.Single(Notes, note => note.Kind == NoteKind.Failure).ToString();

    /// <summary>Warnings and exclusions of a step that did not fail.</summary>
    public string Remarks => Sound is not null ? string.Join('\n', Notes) : "";

    private IReadOnlyList<Item> Sound =>
        Notes.FirstOrDefault(note => note.Kind == NoteKind.Failure) is { } failure ? throw new InvalidOperationException($"{failure}") : Items;

    public static Reading Of(string use, string content, string parameters = "") => Of(use, Encoding.UTF8.GetBytes(content), parameters);

    public static Reading Of(string use, byte[] content, string parameters = "")
    {
        using var lab = new Lab();
        lab.Write("data.txt", content);
        return Of(lab, use, "data.txt", parameters);
    }

    public static Reading Of(Lab lab, string use, string path, string parameters = "")
    {
        var run = lab.Steps($"it: {{use: read.{use}, path: \"{path}\", {parameters}}}");
        return new([.. run["it"].Main.Items.Select(item => new Item(item.Keys, item.Load<Value>()))], run.Notes);
    }

    /// <summary>Reads one of the files that Files/make.py wrote, or the Parquet sample.</summary>
    public static Reading OfFile(string use, string name, string parameters = "") => Of(use, Bytes(name), parameters);

    public static byte[] Bytes(string name) => name == "stamps.parquet" ? Task.Run(Exports.Parquet).GetAwaiter().GetResult()
        : name == "flags.parquet" ? Task.Run(LibraryTests.RunLengthBooleans).GetAwaiter().GetResult()
        : File.ReadAllBytes(Repository.PathOf($"tests/FixPipe.Tests/Formats/Files/{name}"));

    public static string Rows(int count, Func<int, FormattableString> row) =>
        string.Concat(Enumerable.Range(0, count).Select(i => row(i).ToString(CultureInfo.InvariantCulture) + "\n"));

    public static byte[] Gzip(string text) => Gzip(Encoding.UTF8.GetBytes(text));

    public static byte[] Gzip(byte[] bytes, int times = 1)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            for (var i = 0; i < times; i++)
            {
                gzip.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    public static double Degrees(double centimetres, double distance = 60) => Math.Atan(centimetres / distance) * 180 / Math.PI;

    public T At<T>(int index)
        where T : Value => Sound[index].Load<T>();
}
