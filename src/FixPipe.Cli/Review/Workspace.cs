using FixPipe.Engine;
using FixPipe.Reports;
using Serilog;

namespace FixPipe.Cli.Review;

/// <summary>Follows a pipeline's files, and keeps its gaze and events up to date. While it has mistakes, the last results stay on show.</summary>
internal sealed class Workspace(Analysis analysis, Func<Pipeline> load, Func<Pipeline, CancellationToken, Task<RunRecord>> run) : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(300);

    // Two runs would fight over the console's progress bars.
    private readonly SemaphoreSlim turn = new(1);
    private volatile Snapshot? shown;
    private volatile IReadOnlyList<string> mistakes = [];
    private volatile bool running = true, wantsEdited;

    public View ViewOf(string name) => shown?.ViewOf(name) ?? throw new StepException("The pipeline has not run yet.");

    /// <summary>What the page polls for.</summary>
    public object State(string view)
    {
        var now = shown;

        // An edit reruns nothing, unless a page shows a step that rests on it.
        wantsEdited |= now?.RestsOnEdits(view) == true;
        return new
        {
            Version = now?.Version ?? 0,
            Title = now?.Run.Title ?? analysis.Name,
            Running = running,
            Mistakes = mistakes.Concat(now?.Failures ?? []),
            Views = now?.Names ?? [],
            Hint = now?.Hint ?? "",
            Edits = now?.EditsStamp ?? "",
        };
    }

    /// <summary>Runs until cancelled.</summary>
    public async Task FollowAsync(ILogger log, CancellationToken cancellation)
    {
        Dictionary<string, string> stamps = new() { [Path.GetFullPath(analysis.PipelinePath)] = "unread" };
        string? edits = null;
        try
        {
            for (var tick = 0; ; tick++)
            {
                // A mistake may lie in another file, such as a missing recording, so a pipeline that has one is tried again now and then.
                var changed = stamps.Any(file => EditBook.StampOf(file.Key) != file.Value);
                if (changed || (wantsEdited && shown?.EditsStamp != edits) || (mistakes.Count > 0 && tick % 4 == 0))
                {
                    (stamps, edits) = (stamps.Keys.ToDictionary(file => file, EditBook.StampOf), shown?.EditsStamp);
                    foreach (var layer in (await RefreshAsync(log, cancellation))?.Layers ?? [])
                    {
                        stamps.TryAdd(layer.Path, EditBook.StampOf(layer.Path));
                    }
                }

                wantsEdited = false;
                await Task.Delay(Pause, cancellation);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // Ctrl-C is how a review ends.
        }
    }

    /// <summary>The report of the whole pipeline with the edits so far. The output folder is left to <c>fixpipe run</c>.</summary>
    public async Task<byte[]> ReportAsync(CancellationToken cancellation)
    {
        var record = await InTurnAsync(load(), cancellation);
        using var folder = new ScratchFolder();
        Report.Write(record, folder.Location);
        return await File.ReadAllBytesAsync(Path.Combine(folder.Location, "report.pdf"), cancellation);
    }

    public void Dispose() => turn.Dispose();

    /// <summary>The steps that give gaze or events, and what they need. Fits and tests can take hours, and the page shows none.</summary>
    private static Pipeline Viewable(Pipeline pipeline)
    {
        HashSet<string> needed = [];
        foreach (var step in pipeline.Steps.Reverse().Where(step => needed.Contains(step.Name) || step.Outputs[0].Kind != Kind.Table))
        {
            needed.UnionWith([step.Name, .. step.Inputs.Select(input => input.Step)]);
        }

        // Under a name of its own, so that plan still compares with the last whole run.
        var origin = pipeline.Origin with { Bundle = $"review of {pipeline.Origin.Bundle ?? pipeline.Layers[^1].Path}" };
        var steps = pipeline.Steps.Where(step => needed.Contains(step.Name)).ToList();
        return new(origin, pipeline.Layers, new Header { Seed = pipeline.Seed }, pipeline.Document, steps, pipeline.Text);
    }

    private async Task<Pipeline?> RefreshAsync(ILogger log, CancellationToken cancellation)
    {
        try
        {
            var pipeline = Viewable(load());
            running = true;
            shown = new(pipeline, await InTurnAsync(pipeline, cancellation), (shown?.Version ?? 0) + 1, writable: !analysis.IsBundle);
            mistakes = [];
            return pipeline;
        }
        catch (PipelineException invalid)
        {
            foreach (var mistake in invalid.Mistakes.Except(mistakes))
            {
                log.Error("{Mistake:l}", mistake);
            }

            mistakes = invalid.Mistakes;
            return null;
        }
        finally
        {
            running = false;
        }
    }

    private async Task<RunRecord> InTurnAsync(Pipeline pipeline, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            return await run(pipeline, cancellation);
        }
        finally
        {
            turn.Release();
        }
    }
}
