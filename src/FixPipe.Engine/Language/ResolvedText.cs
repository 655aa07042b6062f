namespace FixPipe.Engine;

/// <summary>A pipeline's params, and the nodes that its values came from, so that its paths can be traced to where they were written.</summary>
internal sealed record ResolvedText(Params Params, IReadOnlyDictionary<object, Node> Sources)
{
    /// <summary>Each path in force, with the value that gives its beginning and so decides where it leads.</summary>
    public IEnumerable<(FilePath Path, Scalar Head)> Paths =>
        Sources.Where(source => source.Key is FilePath).Select(source => ((FilePath)source.Key, HeadOf((Scalar)source.Value)));

    /// <summary>Whether a setting is the beginning of a path, and so relative to the working folder.</summary>
    public bool IsPathSetting(string name) => Paths.Any(path => path.Head.Place is { File: var file, Span: null } && file == Resolver.SettingLabel(name));

    private Scalar HeadOf(Scalar text) =>
        text.Template is ['$', '{', .. var rest] && Params.Find(rest[..rest.IndexOf('}')], text.Place) is Scalar { Text.Length: > 0 } leading
            ? HeadOf(leading)
            : text;
}
