using System.Collections.Concurrent;
using FixPipe.Engine;
using Spectre.Console;

namespace FixPipe.Cli;

/// <summary>A bar for each running step, below the lines of the finished ones.</summary>
internal sealed class BarProgress(Session session, ProgressContext screen) : PlainProgress(session)
{
    private readonly ConcurrentDictionary<string, ProgressTask> bars = [];

    public static async Task<T> WatchWithBars<T>(Session session, Func<IRunObserver, Task<T>> work)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(session.Terminal.Error), Interactive = InteractionSupport.Yes });
        session.Terminal.Detour = message => console.WriteLine(message);
        try
        {
            return await console.Progress().AutoClear(true).HideCompleted(true)
                .Columns(new ProgressBarColumn { Width = 24 }, new PercentageColumn(), new TaskDescriptionColumn { Alignment = Justify.Left })
                .StartAsync(screen => work(new BarProgress(session, screen)));
        }
        finally
        {
            session.Terminal.Detour = null;
        }
    }

    public override void Started(string step, int tasks)
    {
        base.Started(step, tasks);
        bars[step] = screen.AddTask(Markup.Escape(step), maxValue: tasks);
    }

    public override void Advanced(string step, double tasks, string detail)
    {
        NoteWait(step, tasks);
        if (bars.TryGetValue(step, out var bar))
        {
            bar.Value = tasks;
            bar.Description = Markup.Escape($"{step}{(detail.Length > 0 ? ": " : "")}{detail}{TimeLeft(step, tasks)}");
        }
    }

    public override void Finished(StepRecord step, IReadOnlyList<Note> notes)
    {
        if (bars.TryGetValue(step.Name, out var bar))
        {
            bar.Value = bar.MaxValue;
            bar.StopTask();
        }

        base.Finished(step, notes);
    }
}
