using System.Globalization;
using System.Text.RegularExpressions;

namespace FixPipe.Formats;

/// <summary>ISO 8601 dates and times, such as <c>2024-03-05T10:00:58.0166667+01:00</c> or just <c>10:00:58.017</c>.</summary>
internal static partial class IsoStamp
{
    /// <summary>Seconds since 1970 with all their digits, or since midnight; null if the text is no such time. Without a zone it is UTC.</summary>
    public static decimal? Seconds(string text)
    {
        if (!text.Contains(':') || Pattern().Match(text) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var date = parts["date"].Success ? parts["date"].Value : "1970-01-01";
        return DateTimeOffset.TryParse($"{date}T{parts["time"].Value.PadLeft(8, '0')}{parts["zone"].Value}", CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal, out var whole)
            ? whole.ToUnixTimeSeconds() + decimal.Parse("0." + parts["fraction"].Value, CultureInfo.InvariantCulture)
            : null;
    }

    [GeneratedRegex(@"^((?<date>[0-9]{4}-[0-9]{2}-[0-9]{2})[T ])?(?<time>[0-9]{1,2}:[0-9]{2}:[0-9]{2})([.,](?<fraction>[0-9]{1,12}))?"
        + @" ?(?<zone>Z|[-+][0-9]{2}(:?[0-9]{2})?)?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}
