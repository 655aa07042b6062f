namespace FixPipe.Formats;

internal enum SeparatorName
{
    Comma,
    Semicolon,
    Tab,
    Space,
    Pipe,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>What the three reading steps share: the format, the keys, and the settings that settle an ambiguous file.</summary>
internal abstract record ReadStep : SourceStep
{
    private const string Detected = " Detected unless given.";

    [Param("The file format." + Detected)]
    public FormatName? Format { get; init; }

    [Param("Further keys from columns, such as {trial: 1} or {subject: Participant}; [subject] is short for {subject: subject}.")]
    public IReadOnlyDictionary<string, ColumnRef> Keys { get; init; } = new Dictionary<string, ColumnRef>();

    [Param("Tells trials apart by the file's messages, under the key trial: true for EyeLink's usual ones, or {start: …, end: …}.")]
    public TrialMarks? Trials { get; init; }

    [Param("The variable of a MATLAB file, with dots to reach into structs, or the series or table of an NWB file.")]
    public string? Variable { get; init; }

    [Param("The name of a workbook's sheet; by default the first.")]
    public string? Sheet { get; init; }

    [Param("What stands between the cells of a text file; space stands for any run of spaces." + Detected)]
    public SeparatorName? Separator { get; init; }

    [Param("The decimal mark of a text file. Once it is given, the other mark may separate thousands." + Detected)]
    public DecimalMark? Decimal { get; init; }

    [Param("The code page of a text file that is not Unicode, such as windows-1250; by default windows-1252.")]
    public string? Encoding { get; init; }

    [Param("Lines to pass over at the top of a text file, where its title is mistaken for data.", Min = 0)]
    public int? Skip { get; init; }

    [Param("Whether the first line, after skip and comments, holds the headers." + Detected)]
    public bool? Header { get; init; }

    protected IEnumerable<Field> KeyFields => Keys.Keys.Union(Trials?.KeyNames ?? []).Select(name => Field.ForKey(name));

    public override IEnumerable<Problem> Check()
    {
        if (Encoding is not null && TextDecoding.Named(Encoding) is null)
        {
            yield return new("encoding", $"{Encoding} is no known encoding. Write, for example, windows-1250, iso-8859-2, macintosh or shift_jis.");
        }

        foreach (var problem in MessagePattern.Problems("trials", Trials?.Start).Concat(MessagePattern.Problems("trials", Trials?.End)))
        {
            yield return problem;
        }

        foreach (var name in Keys.Keys.Intersect(Trials?.KeyNames ?? []))
        {
            yield return new("trials", $"Both trials and keys give the key {name}. Leave one of them out.");
        }
    }

    public override IEnumerable<Source> Gather(IReadOnlyList<Source> matches) =>
        (Format is FormatName.Text ? matches : Formats.Format.Gather(matches)).Select(source => Companions.With(source, CompanionsOf(source.Files[0])));

    public sealed override void Run(StepContext context)
    {
        foreach (var item in Read(Open(context.Source.Files, context)))
        {
            context.Emit(item);
        }
    }

    /// <summary>The files with this step's settings, for <see cref="Read(DataFile)"/>. Any step may read a file this way.</summary>
    public DataFile Open(IReadOnlyList<string> files, StepContext? context = null) => new(files, context)
    {
        Text = new(
            Encoding is null ? null : TextDecoding.Named(Encoding),
            Separator is { } separator ? ",;\t |"[(int)separator] : null,
            Decimal is { } mark ? ".,"[(int)mark] : null,
            Skip ?? 0,
            Header,
            Sheet),
    };

    public List<Item> Read(DataFile file) => Damage.GuardAccess(() =>
    {
        var format = Formats.Format.Of(file, Format);
        var items = Read(file, format);
        if (format.Tracker(file) is { } tracker)
        {
            file.State(Fact.Tracker, tracker);
        }

        return items;
    });

    /// <summary>The file's messages. What is wrong with the file itself has been said when its samples or events were read.</summary>
    public Messages Log(DataFile file, Format format)
    {
        var reader = MessageReader(new()
        {
            Path = Path,
            Kind = EventKind.Messages,
            Keys = Keys,
            Variable = Variable,
        });
        return file.Log ??= format.Log(new DataFile(file.Files) { Text = file.Text, Cancellation = file.Cancellation }, reader);
    }

    public List<Trial> FindTrials(DataFile file, Format format, TrialMarks marks) => Trial.Find(file, Log(file, format), marks);

    /// <summary>Reads the cells, and with them the key columns, in the order of the file.</summary>
    public List<KeyColumn> ReadWithKeys(Sheet sheet, IReadOnlyList<Cells> wanted, RowFilter? filter = null)
    {
        var named = Keys.Keys.Select(name => new KeyColumn(name, sheet.IndexOf(Keys[name], name))).OrderBy(key => key.Cells.Column).ToList();
        var implied = sheet.ImpliedKeys.Where(key => !named.Exists(n => n.Name == key.Name || n.Cells.Column == key.Cells.Column));
        List<KeyColumn> keys = [.. named, .. implied];
        sheet.Read([.. wanted, .. keys.Select(key => key.Cells)], filter);
        return [.. keys.Where((key, i) => i < named.Count || key.Cells.Labels.Count > 1)];
    }

    /// <summary>Reads the cells of samples or events, and groups their rows by the keys.</summary>
    public IReadOnlyList<RowGroup> ReadGroups(DataFile file, Sheet sheet, IReadOnlyList<Cells> wanted, RowFilter? filter = null)
    {
        var keys = ReadWithKeys(sheet, wanted, filter);
        if (SummaryRow.NameIn(keys.Select(key => key.Cells)) is { } name)
        {
            file.Warn($"The last row, \"{name}\", was taken for a summary and left out. If it is data, rename it.");
            foreach (var cells in wanted.Concat(keys.Select(key => key.Cells)))
            {
                cells.Values = cells.Values[..^1];
            }
        }

        return RowGroup.Split(keys);
    }

    /// <summary>The pipeline's word counts, but not in silence where the file says otherwise.</summary>
    protected static T? Prefer<T>(T? given, T? ofFile, string parameter, DataFile file)
        where T : struct, Enum
    {
        if (given is { } said && ofFile is { } found && !said.Equals(found))
        {
            file.Warn($"{parameter} is {said.Name()}, but the file says {found.Name()}. Leave {parameter} out unless the file is wrong.");
        }

        return given ?? ofFile;
    }

    /// <summary>The names of the files beside this one that the step may need.</summary>
    protected virtual IEnumerable<string> CompanionsOf(string path) =>
        Trials is not null && path.Contains(".csv", StringComparison.OrdinalIgnoreCase) ? [NeonFormat.EventsFile, PupilCoreFormat.AnnotationsFile] : [];

    /// <summary>The step that reads the messages, with what this one knows of their columns and unit.</summary>
    protected abstract ReadEvents MessageReader(ReadEvents plain);

    protected abstract List<Item> Read(DataFile file, Format format);
}
