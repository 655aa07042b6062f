using System.Text;
using System.Text.Unicode;

namespace FixPipe.Formats;

/// <summary>The file or folder that a task reads, with a first look at its content and a place for warnings.</summary>
/// <param name="files">The file, then any others that belong to it.</param>
/// <param name="context">Where warnings go; null to keep them in <see cref="Warnings"/> alone.</param>
internal sealed class DataFile(IReadOnlyList<string> files, StepContext? context = null)
{
    private const int MostWarnings = 500;
    private const int MostSampledLines = 80;
    private const int MostSampledCharacters = 1 << 20;

    private readonly List<string> warnings = [];
    private int warned;
    private bool codePageGuessed;
    private byte[]? head;
    private byte[]? unpackedHead;
    private byte[]? workbook;
    private List<TextLine>? lines;

    public string Path => Files[0];

    public IReadOnlyList<string> Files { get; } = files;

    public TextSettings Text { get; init; } = new();

    public CancellationToken Cancellation { get; init; } = context?.Cancellation ?? default;

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Values that look like track loss but were not declared as missing.</summary>
    public List<double> Suspects { get; } = [];

    /// <summary>The messages, where a reader has met them on its way, so that trials need no second pass.</summary>
    public Messages? Log { get; set; }

    /// <summary>The keys that the path gives the file. Needs <see cref="Grouping.ReadsKeys"/>.</summary>
    public Keys Keys => context?.Keys ?? Keys.None;

    /// <summary>The first bytes as they are on disk.</summary>
    public ReadOnlySpan<byte> Head => head ??= ReadHead(OpenRead());

    /// <summary>The first bytes of what a gzip file holds, or of any other file.</summary>
    public ReadOnlySpan<byte> UnpackedHead => IsGzip ? unpackedHead ??= ReadHead(new GzipStream(OpenRead())) : Head;

    public bool IsGzip => Head is [0x1F, 0x8B, ..];

    public bool IsWorkbook => Head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The first lines that are not blank; comments do not count towards their number.</summary>
    public IReadOnlyList<TextLine> Lines => lines ??= SampleLines();

    /// <summary>Whether HDF5 starts at that place; MATLAB puts a header of its own before it.</summary>
    public bool HasHdf5At(int offset) => Head.Length > offset && Head[offset..] is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    /// <summary>Reads another of the task's files, which a message must then name.</summary>
    public T Within<T>(string path, Func<DataFile, T> read)
    {
        var other = path == Path ? this : new([path, .. Files], context) { Text = Text, Cancellation = Cancellation };
        try
        {
            return read(other);
        }
        catch (StepException error) when (other != this)
        {
            throw new StepException($"In {System.IO.Path.GetFileName(path)}{(error.Line is { } line ? $", line {line}" : "")}: {error.Message}", error);
        }
    }

    public byte[] ReadAllBytes()
    {
        MemoryBudget.Require(new FileInfo(Path).Length, "The file");
        return File.ReadAllBytes(Path);
    }

    public FileStream OpenRead() => new(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);

    /// <summary>The text of a plain or gzipped file in any encoding, or of a workbook's sheet with tabs between its cells.</summary>
    public LineReader OpenLines()
    {
        if (IsWorkbook)
        {
            return new(new MemoryStream(workbook ??= Workbook.ToText(this)), Cancellation);
        }

        var start = UnpackedHead;
        if (TextDecoding.Detect(start).Wide is null && start.Count((byte)0) > start.Length / 50)
        {
            throw new StepException(IsGzip
                ? "The gzip file does not hold text. Unpack it first."
                : "The file is neither text nor in a format that FixPipe reads (see docs/formats.md), or it is damaged. Export it as CSV.");
        }

        return new(TextDecoding.Open(IsGzip ? new GzipStream(OpenRead()) : OpenRead(), start, Text.Encoding), Cancellation);
    }

    /// <summary>A cell or message as text, with a warning where the code page has to be guessed.</summary>
    public string Decode(ReadOnlySpan<byte> bytes, long line)
    {
        var text = TextDecoding.Decode(bytes);
        if (!codePageGuessed && !Utf8.IsValid(bytes))
        {
            codePageGuessed = true;
            Warn($"Line {line} is not UTF-8 and was read as Windows-1252: \"{Excerpt.Of(text)}\". "
                + "If that is wrong, set encoding, such as encoding: windows-1250.");
        }

        return text;
    }

    public void Warn(string message, Keys? keys = null)
    {
        if (++warned <= MostWarnings)
        {
            (message, keys) = warned < MostWarnings ? (message, keys) : ("There are more warnings about this file than can be listed.", null);
            warnings.Add(keys is { Count: > 0 } ? $"{keys}: {message}" : message);
            context?.Warn(message, keys);
        }
    }

    public void State(string name, string value) => context?.State(name, value);

    public void WarnOfCutLine(long line) => Warn($"The file stops in the middle of line {line}, which was left out. It may have been cut short.");

    public void Exclude(string reason, Keys? keys = null)
    {
        warnings.Add(keys is { Count: > 0 } ? $"{keys}: {reason}" : reason);
        context?.Exclude(reason, keys);
    }

    private static byte[] ReadHead(Stream stream)
    {
        using (stream)
        {
            Span<byte> bytes = stackalloc byte[TextDecoding.HeadLength + 16];
            return bytes[..stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)].ToArray();
        }
    }

    private List<TextLine> SampleLines()
    {
        List<TextLine> sample = [];
        using var reader = OpenLines();
        for (int counted = 0, characters = 0; counted < MostSampledLines && characters < MostSampledCharacters && reader.TryRead(out var line);)
        {
            if (reader.Number > Text.Skip && !Fields.IsBlank(line))
            {
                sample.Add(new(reader.Number, TextDecoding.Decode(line)));
                characters += line.Length + 16;
                counted += Fields.IsComment(line) ? 0 : 1;
            }
        }

        return sample;
    }
}

internal sealed record TextLine(long Number, string Text);

/// <summary>What a pipeline says about a text file; whatever it leaves out is detected.</summary>
internal sealed record TextSettings(
    Encoding? Encoding = null, char? Separator = null, char? DecimalMark = null, int Skip = 0, bool? Header = null, string? Sheet = null);
