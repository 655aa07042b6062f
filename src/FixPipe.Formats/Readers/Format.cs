namespace FixPipe.Formats;

/// <summary>The formats as <c>format</c> spells them.</summary>
internal enum FormatName
{
    Text,
    Xlsx,
    Parquet,
    Eyelink,
    Tobii,
    Smi,
    Pupil,
    Neon,
    Bids,
    Mat,
    Nwb,
    Phy,
    Numpy,
    Hdf5,
    Matrix,
    DataViewer,
    Gazepoint,
    TobiiStudio,
    TobiiSdk,
    Eprime,
    Pygaze,
}

/// <summary>A file format. A reader reports what the file holds; time, units and checks are common to all.</summary>
internal abstract class Format
{
    // Those that are known by their bytes come before those that are known by their text; plain text takes the rest.
    private static readonly Format[] All =
    [
        new PhyFormat(), new BidsFormat(), new MatFormat(), new NwbFormat(), new Hdf5Format(), new NumpyFormat(), new ParquetFormat(),
        new EyeLinkFormat(), .. KnownExports.All.Select(export => new ExportFormat(export)),
        new TobiiFormat(), new SmiFormat(), new PupilCoreFormat(), new NeonFormat(),
        new TextMatrixFormat(), new TextFormat(FormatName.Xlsx), new TextFormat(FormatName.Text),
    ];

    public abstract FormatName Name { get; }

    /// <summary>The format in words.</summary>
    public abstract string Title { get; }

    public static Format Of(DataFile file, FormatName? given)
    {
        if (Directory.Exists(file.Path))
        {
            throw new StepException(
                "This is a folder, and not one of Phy or Kilosort with spike_times.npy in it. Name the files, such as folder/{subject}.asc.");
        }

        if (given is null)
        {
            ForeignFormats.Refuse(file);
        }

        // Several layouts may share a name.
        var named = Array.FindAll(All, format => given is null || format.Name == given);
        return named is [var only] ? only : Array.Find(named, format => format.Recognises(file)) ?? named[^1];
    }

    /// <summary>The matches of a path as tasks, with the files that belong to each.</summary>
    public static IEnumerable<Source> Gather(IEnumerable<Source> matches) => BidsFiles.Gather(AxisFiles.Gather(matches.Select(PhyFormat.Gather)));

    public virtual IEnumerable<Recording> Gaze(DataFile file, ReadGaze step) => throw Lacks("gaze; read it with read.events");

    public virtual IEnumerable<Train> Trains(DataFile file, ReadEvents step) => throw Lacks("events");

    /// <summary>All messages, from which trials are cut too. By default, the texts of what <see cref="Trains"/> gives for that kind.</summary>
    public virtual Messages Log(DataFile file, ReadEvents step) => Messages.Of(Trains(file, step));

    /// <summary>The make and model, as far as the file tells them.</summary>
    public virtual string? Tracker(DataFile file) => null;

    /// <summary>The file as rows and columns.</summary>
    public virtual Sheet Open(DataFile file, ReadStep step) => throw Lacks("table; read it with read.gaze or read.events");

    /// <summary>The display as far as the file describes it.</summary>
    public virtual Screen? ScreenOf(DataFile file) => null;

    protected abstract bool Recognises(DataFile file);

    private StepException Lacks(string what) => new($"The file is in the format {Title}, which holds no {what}.");
}
