namespace FixPipe.Formats;

/// <summary>Refuses a file that asks for more memory than there is, before the memory is taken.</summary>
internal static class MemoryBudget
{
    /// <summary>Half of what the process may use, a container's limit included: reading needs room for a copy.</summary>
    public static long Bytes { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <summary>The count as an array length, if that many numbers fit.</summary>
    public static int Numbers(double count, string what)
    {
        Require(count * sizeof(double), what);
        return count is >= 0 and < 2e9 ? (int)count
            : throw new StepException($"{what} would take {Number.Short(count)} numbers, which one recording cannot hold. Split the file.");
    }

    public static void Require(double bytes, string what)
    {
        if (bytes > Bytes)
        {
            throw new StepException($"{what} would need more than the {Bytes >> 20} MB of memory that there is for one file. "
                + "If the file is not damaged, split it or use a larger machine.");
        }
    }

    /// <summary>Recordings shrink about tenfold. What unpacks to far more, and to a lot, was made to exhaust the reader.</summary>
    public static void RequireUnpacked(double unpacked, long packed)
    {
        if (unpacked > 128e6 && unpacked > 200.0 * packed)
        {
            throw new StepException($"The file unpacks to more than {Number.Short(unpacked / 1e6, 3)} MB, over 200 times its size, "
                + "which is past the limit that protects memory. If it is genuine, save it without compression.");
        }
    }
}
