namespace FixPipe.Formats;

/// <summary>Turns what goes wrong with a file into a message.</summary>
internal static class Damage
{
    /// <summary>For a library that parses a binary format, which may throw anything at a damaged file.</summary>
    public static T Guard<T>(string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (StepException or OperationCanceledException))
        {
            if (error.GetBaseException() is StepException own)
            {
                throw own;
            }

            var cause = error.GetBaseException() is OutOfMemoryException ? "it asks for more memory than there is"
                : Excerpt.Of(error.GetBaseException().Message.TrimEnd('.'), 120);
            throw new StepException($"The {format} is cut short, damaged or uses a feature that FixPipe cannot read ({cause}). "
                + "Copy or export it again.", error);
        }
    }

    /// <summary>For FixPipe's own parsers, where only the system may fail; anything else is a bug and must show as one.</summary>
    public static T GuardAccess<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StepException($"The file cannot be read: {error.Message}", error);
        }
        catch (OutOfMemoryException error)
        {
            throw new StepException("There is not enough memory to read the file. Split it, lower --jobs or use a larger machine.", error);
        }
    }
}
