using System.Text.Encodings.Web;
using System.Text.Json;

namespace FixPipe.Formats;

/// <summary>
/// What a saved table of events cannot hold: its items, also those without events, the time observed in each, and the units
/// and roles of its columns. It lies beside <c>NAME.csv</c> or <c>NAME.parquet</c> as <c>NAME.observed.json</c>.
/// </summary>
/// <param name="Fields">The keys and columns.</param>
/// <param name="Texts">The names of the columns that hold text.</param>
/// <param name="Items">The items, in the order of the table.</param>
internal sealed record EventsSidecar(IReadOnlyList<Field> Fields, IReadOnlyList<string> Texts, IReadOnlyList<EventsSidecar.Entry> Items)
{
    public const string Ending = ".observed.json";

    private const int Version = 1;

    public static string NameFor(string table)
    {
        var name = Path.GetFileName(table);
        return Path.GetFileNameWithoutExtension(name.EndsWith(".gz", StringComparison.Ordinal) ? name[..^3] : name) + Ending;
    }

    public static EventsSidecar Of(Result result)
    {
        static Entry EntryOf(Keys keys, Events events) => new(keys, events.Count, events.Coverage);
        return new(result.Fields, [.. result.Merge().Texts], [.. result.Items.Select(item => EntryOf(item.Keys, item.Load<Events>()))]);
    }

    /// <summary>The sidecar among a task's files, if it has one.</summary>
    public static EventsSidecar? Beside(DataFile file) => Companions.Find(file, NameFor(file.Path)) is { } path ? file.Within(path, Read) : null;

    public void Write(string path)
    {
        using var file = File.Create(path);
        using var json = new Utf8JsonWriter(file, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartObject();
        json.WriteNumber("fixpipe", Version);
        json.WriteStartArray("columns");
        foreach (var field in Fields)
        {
            json.WriteStartObject();
            json.WriteString("name", field.Name);
            json.WriteString("label", field.Label);
            json.WriteString("unit", field.Unit);
            json.WriteString("type", field.Role?.Name() ?? (field.IsCircular ? "direction" : Texts.Contains(field.Name) ? "text" : "number"));
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("items");
        foreach (var item in Items)
        {
            item.Write(json);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static EventsSidecar Read(DataFile file)
    {
        try
        {
            var root = JsonElement.Parse(file.ReadAllBytes());
            if (root.GetProperty("fixpipe").GetInt32() > Version)
            {
                throw new StepException("A later FixPipe wrote it. Update FixPipe.");
            }

            var columns = root.GetProperty("columns").EnumerateArray().ToList();
            var fields = columns.ConvertAll(FieldOf);
            var keys = fields.FindAll(field => field.IsKey);
            return fields.DistinctBy(field => field.Name).Count() < fields.Count || !fields.Exists(field => field is { Name: "onset", IsKey: false })
                ? throw new FormatException()
                : new(
                    fields,
                    [.. columns.Where(column => Text(column, "type") == "text").Select(column => Text(column, "name"))],
                    [.. root.GetProperty("items").EnumerateArray().Select(item => Entry.Read(item, keys))]);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            throw new StepException("This record of the time observed is damaged. Save the events again, or delete it and set span.", error);
        }
    }

    private static string Text(JsonElement element, string name) => element.GetProperty(name).GetString() ?? "";

    private static Field FieldOf(JsonElement column) => new(Text(column, "name"), Text(column, "label"), Text(column, "unit"))
    {
        Role = Enum.GetValues<KeyRole>().Cast<KeyRole?>().FirstOrDefault(role => role?.Name() == Text(column, "type")),
        IsCircular = Text(column, "type") == "direction",
    };

    /// <summary>An item, and how many events it had when it was saved.</summary>
    internal sealed record Entry(Keys Keys, int Count, Coverage Coverage)
    {
        public static Entry Read(JsonElement item, List<Field> keys)
        {
            var spans = Stretches(item.GetProperty("spans"));
            return new(
                new(keys.Select(key => key.Key(Text(item.GetProperty("keys"), key.Name)))),
                item.GetProperty("events").GetInt32(),
                new(spans, item.TryGetProperty("observed", out var observed) ? Stretches(observed) : spans)
                {
                    Origin = item.TryGetProperty("origin", out var origin) ? origin.GetDouble() : null,
                    Recorded = item.TryGetProperty("recorded", out var recorded) && Stretches(recorded) is [var whole] ? whole : null,
                    ClockError = item.TryGetProperty("clock_error", out var error) ? Math.Clamp(error.GetDouble(), 0, 1) : 0,
                });
        }

        public void Write(Utf8JsonWriter json)
        {
            json.WriteStartObject();
            json.WriteStartObject("keys");
            foreach (var key in Keys.Span)
            {
                json.WriteString(key.Name, key.Value);
            }

            json.WriteEndObject();
            json.WriteNumber("events", Count);
            Write(json, "spans", Coverage);
            if (!Coverage.SequenceEqual(Coverage.Observed))
            {
                Write(json, "observed", Coverage.Observed);
            }

            if (Coverage.Recorded is { } recorded && !(Coverage is [var only] && only == recorded))
            {
                Write(json, "recorded", [recorded]);
            }

            if (Coverage.Origin is { } origin)
            {
                json.WriteNumber("origin", origin);
            }

            if (Coverage.ClockError > 0)
            {
                json.WriteNumber("clock_error", Coverage.ClockError);
            }

            json.WriteEndObject();
        }

        private static void Write(Utf8JsonWriter json, string name, IEnumerable<Interval> stretches)
        {
            json.WriteStartArray(name);
            foreach (var (start, end) in stretches)
            {
                json.WriteStartArray();
                json.WriteNumberValue(Math.Max(start, double.MinValue));
                json.WriteNumberValue(Math.Min(end, double.MaxValue));
                json.WriteEndArray();
            }

            json.WriteEndArray();
        }

        private static List<Interval> Stretches(JsonElement list)
        {
            List<Interval> stretches = [];
            foreach (var pair in list.EnumerateArray())
            {
                var stretch = pair.GetArrayLength() == 2 ? new Interval(pair[0].GetDouble(), pair[1].GetDouble()) : throw new FormatException();
                stretches.Add(stretch.Length >= 0 && (stretches is [] || stretch.Start >= stretches[^1].Start) ? stretch : throw new FormatException());
            }

            return stretches;
        }
    }
}
