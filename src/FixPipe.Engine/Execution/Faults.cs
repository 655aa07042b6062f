namespace FixPipe.Engine;

/// <summary>Turns whatever a step threw into a message without a stack trace.</summary>
internal static class Faults
{
    public static string Explain(Exception error, string step, IRunObserver observer)
    {
        switch (error)
        {
            // The cache's faults end the run, even where a step has wrapped them as its own.
            case { InnerException: StoreException cache }:
                throw cache;
            case StepException:
                return error.Message;
            case OutOfMemoryException:
                return "there is not enough memory. Use fewer --jobs or shorter recordings, or ask for a smaller result.";
            case IOException or UnauthorizedAccessException:
                return $"a file cannot be read: {error.Message}";
            default:
                observer.Crashed(step, error);
                return $"this is a fault in the step, not in your files ({error.GetType().Name}: {error.Message}). "
                    + "Run with --log FILE and report it with that file.";
        }
    }
}
