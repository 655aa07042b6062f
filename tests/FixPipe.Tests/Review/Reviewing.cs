using System.Net.Http.Json;
using System.Text.Json;
using FixPipe.Cli;

namespace FixPipe.Tests.Review;

/// <summary><c>fixpipe review</c> on a small study, within this process.</summary>
internal sealed class Reviewing : IDisposable
{
    public const string Detection = """
        fixpipe: 1
        steps:
          read: {use: read.gaze, path: "data/f{subject}.{trial}.dat", columns: {time: 1, x: 2, y: 3}, time_unit: ms, unit: deg}
          groups: {use: read.table, path: groups.csv, keys: [subject]}
          gaze: {use: label, from: read, table: groups, columns: [group]}
          saccades: {use: detect.engbert_kliegl, from: gaze}

        """;

    public const string Editing = Detection + "  corrected: {use: edit, from: saccades, gaze: gaze, edits: edits.csv}\n";

    private readonly CancellationTokenSource stop = new();
    private readonly StringWriter output = new();
    private readonly Task<int> running;

    public Reviewing(string pipeline = Editing)
    {
        Lab.WriteStudy();
        Lab.Write("groups.csv", "subject,group\n01,<b>patients</b>\n02,controls\n");
        string[] args = ["review", Lab.Write("study.yaml", pipeline), "--no-open", "--cache", Lab.Cache];
        var printed = TextWriter.Synchronized(output);
        running = Task.Run(() => App.RunAsync(args, new Terminal(printed, TextWriter.Null), () => Lab.Catalog, stop.Token));
        string Printed()
        {
            lock (printed)
            {
                return output.ToString();
            }
        }

        Child.Until(() => running.IsCompleted || Printed().EndsWith('\n'), "the address is printed");
        Client.BaseAddress = Address = new(Printed().Trim());
        Child.Until(() => !Get("state").GetProperty("running").GetBoolean(), "the pipeline has run");
    }

    public Lab Lab { get; } = new();

    public Uri Address { get; }

    public HttpClient Client { get; } = new(new HttpClientHandler { UseProxy = false });

    public JsonElement Get(string path) => Lab.Wait(Client.GetFromJsonAsync<JsonElement>(path));

    public void Dispose()
    {
        stop.Cancel();
        Assert.Equal(ExitCode.Done, Lab.Wait(running));
        Array.ForEach<IDisposable>([Client, stop, output, Lab], part => part.Dispose());
    }
}
