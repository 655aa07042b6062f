namespace FixPipe.Formats;

/// <summary>A line of a tracker's log: its time in seconds, and the keys of its recording.</summary>
internal sealed record Message(double Time, string Text, Keys Keys)
{
    /// <summary>The same message with its leading number read as a time offset, where the format has that convention.</summary>
    public Message? Shifted { get; init; }

    /// <summary>The message as it is meant unless a pattern says otherwise.</summary>
    public Message Plain => Shifted ?? this;
}

/// <summary>All the messages of a file, in its order.</summary>
internal sealed class Messages
{
    private readonly List<Message> all = [];
    private double bytes;

    public static Field Text { get; } = new("text", "Message");

    public IReadOnlyList<Message> All => all;

    /// <summary>From the file's first time to its last.</summary>
    public Interval Extent { get; private set; } = new(double.MaxValue, double.MinValue);

    /// <summary>The rows that have a text, as messages that span all the rows.</summary>
    public static Messages Of(IEnumerable<Train> trains)
    {
        var messages = new Messages();
        foreach (var train in trains)
        {
            var texts = train.Table.Find(Text.Name)?.Texts ?? throw new StepException("The file holds no messages.");
            foreach (var (row, time) in train.Table.Numbers(Events.Onset.Name).Index().Where(onset => double.IsFinite(onset.Item)))
            {
                messages.Cover(new(time, time));
                if (texts[row].Length > 0)
                {
                    messages.Add(new(time, texts[row].Trim(), train.Keys));
                }
            }

            foreach (var span in train.Spans ?? [])
            {
                messages.Cover(span);
            }
        }

        return messages;
    }

    public static Table TableOf(IReadOnlyList<Message> messages) =>
        new(Events.Onset.Of([.. messages.Select(message => message.Time)]), Text.Of([.. messages.Select(message => message.Text)]));

    public static Interval Widened(Interval span, IEnumerable<Message> messages) =>
        messages.Aggregate(span, (wide, message) => new(Math.Min(wide.Start, message.Time), Math.Max(wide.End, message.Time)));

    public void Add(Message message)
    {
        MemoryBudget.Require(bytes += 200 + (2 * message.Text.Length), "The messages");
        all.Add(message);
        Cover(new(message.Time, message.Time));
    }

    public void Cover(Interval span) => Extent = new(Math.Min(Extent.Start, span.Start), Math.Max(Extent.End, span.End));

    /// <summary>The messages that fit, as events that were observed throughout the file.</summary>
    public List<Train> Trains(DataFile file, string? pattern)
    {
        var kept = all.Select(Chooser(file, pattern)).OfType<Message>().ToList();
        var whole = Widened(Extent, kept);
        return [.. kept.GroupBy(message => message.Keys).Select(group => new Train(group.Key, TableOf([.. group]), [whole]))];
    }

    /// <summary>What the pattern makes of a message; null if it does not fit. Fails if none in the file does.</summary>
    public Func<Message, Message?> Chooser(DataFile file, string? text)
    {
        if (text is null)
        {
            return all.Count > 0 ? message => message.Plain : throw NoneFits("");
        }

        var pattern = new MessagePattern(text);
        if (!all.Exists(message => pattern.Match(message) is not null))
        {
            throw NoneFits(text);
        }

        // The number before a text can be a trigger code. One message that fits only so shows that all of them are.
        var numbered = all.FindAll(message => message.Shifted is not null && pattern.Match(message.Text) is [var first, ..]
            && first.Value == message.Text.Split(' ', '\t')[0]);
        if (numbered.Exists(message => pattern.Match(message.Plain) is null))
        {
            return message => pattern.Match(message with { Shifted = null });
        }

        if (numbered is [var doubtful, ..])
        {
            file.Warn($"The number before \"{Excerpt.Of(doubtful.Plain.Text)}\" was taken for a time offset in ms. If it is a code, "
                + "write more of the message into match, so that it fits only with the number.");
        }

        return pattern.Match;
    }

    /// <summary>Shows a message for each first word, those that start like the pattern in front.</summary>
    public StepException NoneFits(string pattern, string cure = "")
    {
        var examples = all.Select(message => message.Plain.Text).DistinctBy(text => text.Split(' ', 2)[0]).Take(200)
            .OrderByDescending(text => pattern.Length > 2 && text.StartsWith(pattern[..3], StringComparison.OrdinalIgnoreCase));
        return new(all.Count == 0 ? "The file holds no messages."
            : $"No message fits \"{pattern}\", which must cover the whole text (* stands for any). The file has, "
                + $"for example: {Prose.Some(examples.Select(text => $"\"{Excerpt.Of(text)}\""), 8)}.{cure}");
    }
}
