using System.Runtime.CompilerServices;

namespace FixPipe.Core;

internal sealed record PathMatch(Keys Keys, string Path);

/// <summary>Paths in which <c>{name}</c> and <c>*</c> stand for text without a slash.</summary>
internal static class PathPattern
{
    // A step must get the very files that were hashed for it, whatever has appeared in their folder since.
    private static readonly ConditionalWeakTable<FilePath, List<FilePath>> Listed = [];

    /// <summary>The files that a path stands for, each named from the first wildcard's folder or its own name on.</summary>
    public static IReadOnlyList<FilePath> Files(FilePath path) => Listed.GetValue(path, _ =>
    {
        var (root, pattern) = Split(path);
        try
        {
            return [.. Match(root, pattern).Select(match => match.Path).Where(File.Exists).Order(NaturalOrder.Instance)
                .Select(file => new FilePath(PortablePath.Relative(root, file), root))];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The message about no match says that the folder cannot be read.
            return [];
        }
    });

    /// <summary>The folder that is spelled out, as a full path, and the rest from the first wildcard or the file's name on.</summary>
    public static (string Root, string Pattern) Split(FilePath path)
    {
        // A pipeline written on Windows must run elsewhere too.
        var text = Path.Exists(path.Full) && !OperatingSystem.IsWindows() ? path.Text : path.Text.Replace('\\', '/');
        text = text.Length > 1 ? text.TrimEnd('/') : text;
        if (text is ['~', '/', ..])
        {
            text = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile).Replace('\\', '/') + text[1..];
        }

        var wildcard = Path.Exists(path.Full) ? -1 : text.AsSpan().IndexOfAny('{', '*');
        var cut = text.AsSpan(0, wildcard < 0 ? text.Length : wildcard).LastIndexOf('/') + 1;
        return (Path.GetFullPath(cut == 0 ? "." : text[..cut], path.Folder), text[cut..]);
    }

    public static IEnumerable<string> KeyNames(string pattern) => Tokens(pattern).Where(t => t.Key is { Length: > 0 }).Select(t => t.Key ?? "").Distinct();

    /// <summary>The files and folders that match, with the keys from their names. A key takes as little text as it can.</summary>
    public static List<PathMatch> Match(string root, string pattern)
    {
        List<PathMatch> found = [new(Keys.None, root)];
        foreach (var segment in pattern.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            var tokens = Tokens(Accents.Compose(segment));
            found = [.. found.Where(parent => Directory.Exists(parent.Path)).SelectMany(parent => Children(parent.Path, segment, tokens, parent.Keys))];
        }

        return found;
    }

    /// <summary>What lies where a file was expected, as a sentence with a leading space.</summary>
    public static string Hint(string expected)
    {
        var folder = Path.GetDirectoryName(expected) ?? "";
        if (!Directory.Exists(folder))
        {
            return $" The folder {folder} does not exist.";
        }

        try
        {
            var names = Directory.EnumerateFileSystemEntries(folder).Select(entry => Path.GetFileName(entry)).Where(name => !name.StartsWith('.'))
                .Order(NaturalOrder.Instance).ToList();
            return Suggestion.Nearest(Path.GetFileName(expected), names) is { } near ? $" Did you mean {near}?"
                : names.Count == 0 ? $" The folder {folder} is empty."
                : $" The folder {folder} holds {Prose.Some(names, 4)}.";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return $" The folder {folder} cannot be read.";
        }
    }

    private static IEnumerable<PathMatch> Children(string folder, string segment, List<Token> tokens, Keys keys)
    {
        var literal = Path.GetFullPath(segment, folder);
        if (tokens.TrueForAll(t => t.Key is null) || (Path.Exists(literal) && !segment.Contains('*')))
        {
            return Path.Exists(literal) ? [new(keys, literal)] : [];
        }

        // As in a shell, a wildcard passes over hidden files, such as the ._ twins that macOS leaves on drives,
        // and the ~$ twin that Excel keeps beside an open workbook.
        return Directory.EnumerateFileSystemEntries(folder)
            .Where(path => segment[0] == '.' || Path.GetFileName(path) is not (['.', ..] or ['~', '$', ..]))
            .Select(path => new Matcher(tokens, Accents.Compose(Path.GetFileName(path))).From(0, 0, keys) is { } matched ? new PathMatch(matched, path) : null)
            .OfType<PathMatch>();
    }

    private static List<Token> Tokens(string text)
    {
        List<Token> tokens = [];
        for (var at = 0; at < text.Length;)
        {
            var close = text[at] == '{' ? text.IndexOf('}', at) : -1;
            var next = text.AsSpan(at + 1).IndexOfAny('{', '*') is var ahead and >= 0 ? at + 1 + ahead : text.Length;
            (var token, at) = text[at] == '*' ? (new Token("", ""), at + 1)
                : close > at + 1 && close < next ? (new Token("", text[(at + 1)..close]), close + 1)
                : (new Token(text[at..next], null), next);
            tokens.Add(token);
        }

        return tokens;
    }

    /// <summary>Literal text if the key is null; <c>*</c> if it is empty.</summary>
    private sealed record Token(string Text, string? Key);

    private sealed class Matcher(List<Token> tokens, string name)
    {
        // Many wildcards in a row could backtrack for ever; no sensible pattern comes near this.
        private int budget = 20_000;

        public Keys? From(int index, int at, Keys keys)
        {
            if (index == tokens.Count || index > 255 || --budget < 0)
            {
                return index == tokens.Count && at == name.Length ? keys : null;
            }

            var (text, key) = tokens[index];

            // Windows hides a file's ending, and its programs write it in either case.
            if (key is null && index == tokens.Count - 1 && text.LastIndexOf('.') is var dot and >= 0)
            {
                var rest = name.AsSpan(at);
                return rest.StartsWith(text.AsSpan(0, dot), StringComparison.Ordinal) && rest.Equals(text, StringComparison.OrdinalIgnoreCase) ? keys : null;
            }

            if ((key is null ? text : keys[key]) is { } fixedText)
            {
                return name.AsSpan(at).StartsWith(fixedText, StringComparison.Ordinal) ? From(index + 1, at + fixedText.Length, keys) : null;
            }

            for (var end = key is "" ? at : at + 1; end <= name.Length; end++)
            {
                if (From(index + 1, end, key is null or "" ? keys : keys.With(key, name[at..end])) is { } matched)
                {
                    return matched;
                }
            }

            return null;
        }
    }
}
