using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace FixPipe.Formats;

/// <summary>Writes the results of a run as CSV or Parquet files.</summary>
public static class ResultFiles
{
    // Each may hold a long recording.
    private static readonly ParallelOptions AFew = new() { MaxDegreeOfParallelism = 2 };

    /// <summary>Writes <c>tables/step.csv</c> and <c>tables/step.secondary.csv</c> under the folder, as each step's <c>save</c> asks.</summary>
    /// <remarks>Events also get <c>tables/step.observed.json</c>, with the time in which they were observed.</remarks>
    /// <exception cref="IOException">A file cannot be written, or is an input of the run.</exception>
    public static void Write(RunRecord run, string folder)
    {
        var tables = Directory.CreateDirectory(Path.Combine(folder, "tables")).FullName;
        var inputs = new FileSet(run.Inputs.Select(input => input.FullPath));
        void Save(StepRecord step, Output output)
        {
            var result = step.Result[output.Name];
            var stem = Path.Combine(tables, new Reference(step.Name, output.Name).ToString());
            var save = step.Save ?? (result.Kind == Kind.Gaze ? SaveAs.None : SaveAs.Csv);
            var savesEvents = result.Kind == Kind.Events && save != SaveAs.None;
            if (savesEvents)
            {
                // Two files are written from them, and they are read from the cache once.
                result = result.Loaded();
            }

            Replace(stem + EventsSidecar.Ending, savesEvents ? path => EventsSidecar.Of(result).Write(path) : null, inputs);
            Replace(stem + ".csv", save == SaveAs.Csv ? path => WriteCsv(result, path) : null, inputs);
            Replace(stem + ".parquet", save == SaveAs.Parquet ? path => WriteParquet(result, path) : null, inputs);
        }

        try
        {
            var outputs = run.Steps.SelectMany(step => step.Result.Step.Outputs.Select(output => (Step: step, Output: output)));
            Parallel.ForEach(Partitioner.Create(outputs, EnumerablePartitionerOptions.NoBuffering), AFew, next => Save(next.Step, next.Output));
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.Flatten().InnerExceptions[0]);
        }
    }

    /// <param name="result">Gaze, events or a table.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="guardFormulas">Whether text that a spreadsheet would run gets a leading apostrophe.</param>
    internal static void WriteCsv(Result result, string path, bool guardFormulas = true)
    {
        using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
        CsvWriter.Write(result.Kind == Kind.Gaze ? ResultRows.Of(result) : result.Merge().Pieces(CsvWriter.RowsAtOnce), file, guardFormulas);
    }

    internal static void WriteParquet(Result result, string path)
    {
        using var file = File.Create(path);
        ParquetTableWriter.WriteAsync(ResultRows.Of(result), file).GetAwaiter().GetResult();
    }

    // A table is never seen half written, and one that an earlier run saved in another form does not pass for this run's.
    private static void Replace(string path, Action<string>? write, FileSet inputs)
    {
        if (write is null)
        {
            if (!inputs.Contains(path))
            {
                File.Delete(path);
            }

            return;
        }

        if (inputs.Contains(path))
        {
            throw new IOException($"{path} is an input of the pipeline, and would be overwritten. Write the results to another folder.");
        }

        var partial = $"{path}.{Environment.ProcessId}.partial";
        try
        {
            write(partial);
            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            Cleanup.DeleteFile(partial);
        }
    }
}
