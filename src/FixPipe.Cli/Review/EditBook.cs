using FixPipe.Steps.Editing;

namespace FixPipe.Cli.Review;

/// <summary>An edit step's file. It is the only record: each request reads it, and each change is made to what it holds just then.</summary>
internal sealed class EditBook(string path, IReadOnlyList<Trial> trials)
{
    private readonly TrialIndex index = new(trials);
    private readonly Lock gate = new();
    private Reading? last;

    public string Name => Path.GetFileName(path);

    /// <summary>Changes when the file does.</summary>
    public static string StampOf(string file) => Target(file) is { Exists: true } info ? $"{info.LastWriteTimeUtc.Ticks}:{info.Length}" : "";

    public Reading Read()
    {
        lock (gate)
        {
            var bytes = Bytes();
            return last = last is not null && last.Bytes.AsSpan().SequenceEqual(bytes) ? last : Parse(bytes);
        }
    }

    /// <summary>Lets <paramref name="change"/> alter a fresh reading, and writes it back unless it throws.</summary>
    public void Write(Action<Reading> change)
    {
        // Another review of the same file may run in another process.
        var target = Target(path).FullName;
        using var others = new Mutex($"fixpipe-{ShortName.Of(target)}", new NamedWaitHandleOptions { CurrentSessionOnly = false });
        try
        {
            others.WaitOne();
        }
        catch (AbandonedMutexException)
        {
            // Its owner was killed, and the file is whole in any case.
        }

        try
        {
            lock (gate)
            {
                var reading = Read();
                last = null;
                change(reading);
                WholeFile.Write(target, stream =>
                {
                    stream.Write(reading.File.ToBytes());
                    ((FileStream)stream).Flush(flushToDisk: true);
                    if (!reading.Bytes.AsSpan().SequenceEqual(Bytes()))
                    {
                        throw new StepException($"Another program has just saved {Name}. Make the change again.");
                    }
                });
            }
        }
        catch (IOException error)
        {
            throw new StepException($"Not saved: {error.Message} If a spreadsheet has the file open, close it there.", error);
        }
        finally
        {
            others.ReleaseMutex();
        }
    }

    private static FileInfo Target(string file) =>
        new FileInfo(file) is var info && info.LinkTarget is not null && info.ResolveLinkTarget(true) is FileInfo end ? end : info;

    private byte[] Bytes() => File.Exists(path) ? EditsFile.Bytes(path) : [];

    private Reading Parse(byte[] bytes)
    {
        var file = EditsFile.Parse(bytes, Name);
        List<string> refused = [];
        return new(bytes, file, index.Assign(file, (line, why) => refused.Add($"{Name}, line {line.Number} fits nothing, since {why}.")), refused);
    }

    /// <summary>The file at one moment, with each trial's rows and a sentence on each row that has no trial.</summary>
    internal sealed record Reading(byte[] Bytes, EditsFile File, ILookup<Trial, EditsFile.Line> Lines, IReadOnlyList<string> Refused);
}
