using FixPipe.Steps.Drift;
using FixPipe.Steps.Signal;
using FixPipe.Steps.Walks.Lattice;

namespace FixPipe.Steps.Walks;

[Step("estimate.saw_activation", 3, "Averages the Bayesian walk's activation at the eye around microsaccades, beside a control.", Details =
    "The model follows each trial, and a + u is read at the eye's site after each step's gain. No value rests on a later sample: the mean on which a "
    + "trial is centred is that of its samples so far, and a trial is kept when the eye is lost or off the lattice. Activation then only fades, and "
    + "nothing is read. An onset is read at the last sample not after it. An event's controls are the moments of the group's other trials, up to 100, "
    + "at which an event could have been seen and as much time had passed since the last one (or else since the trial's start or last gap). "
    + "Each is corrected to the event's time in the trial, by the mean time course of the remaining trials. An event without a control is left out. "
    + "sd and n are over events. Only the onset tests for a trigger: by the offset the eye has moved, and at the controls it has not."
    + SiteRule + ModelRule + ParameterRule)]
internal sealed record SawActivation : SawEstimator
{
    // The longest wait never has a control, so a few events without one are no cause for a warning.
    private const double LeastControlled = 0.5;

    private static readonly Field Edge = Field.ForKey("edge", KeyRole.Distinct), Timing = Field.ForKey("timing", KeyRole.Distinct);
    private static readonly Field Time = new("time", "Time from the event", "s");
    private static readonly Field Observed = new("observed", "Observed a + u"), Control = new("control", "Control a + u");
    private static readonly Field Excess = new("excess", "Excess a + u");

    [Input(Kind.Events, "The microsaccades.")]
    public required Reference Events { get; init; }

    [Input(Kind.Table, "A fit, whose posterior means are used.", Keeps = ["parameter", "chain"])]
    public Reference? Parameters { get; init; }

    [Param("The times around each onset and offset, both ends included.", Unit.Seconds, Min = -60, Max = 60)]
    public Interval Window { get; init; } = new(-0.2, 0.2);

    public override IReadOnlyList<Output> Outputs =>
    [
        new(Kind.Table, [Edge, Timing, .. CurveAverage.Fields(Time, ActivationMap.Activation)]),
        new(Kind.Table, Edge, Observed, Control, Excess, CurveAverage.Count)
        {
            Name = "summary",
            Help = "The means at the onset and offset themselves, and their difference.",
        },
        .. ActivationMap.Outputs,
    ];

    public override string Methods =>
        $"The trials{(Centre == Centring.Mean ? ", each centred on the mean of its samples so far," : "")} were followed by a {Description}, "
        + $"with {Values("the mean of the estimated parameters")}. The sum of activation and potential at the eye was averaged around the onsets and offsets "
        + "of the events. The controls were the moments of other trials with the same time since the last event, corrected for the time within the trial; "
        + "events without such a moment were left out.";

    public override IReadOnlyList<Drawing> Drawings =>
    [
        new("Activation and potential at the eye around the events (solid), and around matched moments of other trials (dashed).", Draw),
        ActivationMap.Drawing,
    ];

    private protected override Reference? Fitted => Parameters;

    public override IEnumerable<Problem> Check() => RequireValues();

    public override void Run(StepContext context)
    {
        var items = context.Items(From);
        Gaze[] trials = [.. context.All<Gaze>(From)];
        var model = new ParameterTable(this, Parameters, trials[0].Rate, context).Mean;
        var levels = new double[]?[trials.Length];
        var axes = Array.ConvertAll(trials, Axes);
        context.For(trials.Length, i => levels[i] = ActivationTrace.Of(axes[i].X, axes[i].Y, model, SitesPerDegree, Centre));

        List<WaitingTimes> timing = [];
        foreach (var (i, item) in items.Index())
        {
            Sampling.RequireRate(trials[0].Rate, trials[i].Rate, item.Keys);
            if (levels[i] is null)
            {
                context.Exclude("The eye is lost or off the lattice throughout the trial, or strays further than any lattice reaches.", item.Keys);
                continue;
            }

            timing.Add(new(trials[i], [.. context.Partners(item, Events).Select(partner => partner.Load<Events>())]));
        }

        if (timing.Count == 0)
        {
            return;
        }

        var locked = new LockedAverage([.. levels.OfType<double[]>()]);
        if (Compared(locked.Match(timing), timing.Sum(times => times.Events.Count), context) is { Count: > 0 } events)
        {
            Emit("onset", _ => 0, events, locked, trials[0], context);
            Emit("offset", e => e.Length, events, locked, trials[0], context);
        }

        if (trials.Select(gaze => Place(gaze, out _)).FirstOrDefault(sites => sites is not null) is { } first)
        {
            ActivationMap.Emit(this, model, new SawPath(first, new Footprint.Stock(Rho)), context);
        }
    }

    /// <summary>The events that have controls, or all if none has.</summary>
    private static List<MatchedEvent> Compared(List<MatchedEvent> events, int total, StepContext context)
    {
        if (total == 0)
        {
            context.Exclude("No event has its onset within a trial.");
        }
        else if (events.Count < total)
        {
            context.Exclude($"Left out {total - events.Count} of {Prose.Count(total, "event")}, at whose onset the eye was lost or off the lattice.");
        }

        var controlled = events.FindAll(e => e.Controls.Length > 0);
        if (controlled.Count < LeastControlled * events.Count)
        {
            context.Warn($"There is no control for {events.Count - controlled.Count} of {Prose.Count(events.Count, "event")}, "
                + "since no other trial of the group has as long a wait. Cut the trials up with segment.windows, or pool more of them.");
        }

        return controlled.Count > 0 ? controlled : events;
    }

    private void Emit(string edge, Func<MatchedEvent, int> lag, List<MatchedEvent> events, LockedAverage locked, Gaze grid, StepContext context)
    {
        var keys = Keys.None.With(Edge.Key(edge));
        var first = grid.Samples(Window.Start);
        var (observed, control) = locked.Around(events, e => lag(e) + first, grid.Samples(Window.End) - first + 1);
        context.Emit(observed.ToTable(Time, i => (first + i) / grid.Rate, ActivationMap.Activation), keys.With(Timing.Key("observed")));
        context.Emit(control.ToTable(Time, i => (first + i) / grid.Rate, ActivationMap.Activation), keys.With(Timing.Key("control")));

        var pairs = events.Select(e => locked.At(e, lag(e))).Where(pair => !double.IsNaN(pair.Observed)).ToList();
        double here = Descriptive.Mean([.. pairs.Select(pair => pair.Observed)]), elsewhere = Descriptive.Mean([.. pairs.Select(pair => pair.Control)]);
        Column Level(Field field, double value) => field.Of(value).At(grid.Rate);
        var summary = new Table(Level(Observed, here), Level(Control, elsewhere), Level(Excess, here - elsewhere), CurveAverage.Count.Of(pairs.Count));
        context.Emit(summary, keys, "summary");
    }

    private static Figure Draw(StepResult result)
    {
        var groups = result.Main.Table is { RowCount: > 0 } table ? table.GroupBy(field => field.IsKey && field.Name != Timing.Name) : [];
        IEnumerable<Series> Curves(Keys keys, Table group) => group.GroupBy(field => field.IsKey)
            .Select(curve => Plot.Curve(curve.Table, Time, ActivationMap.Activation) with { Dashed = curve.Keys[Timing.Name] == "control" });
        IEnumerable<(int Index, Panel Panel)> Panels(IGrouping<string?, (Keys Keys, Table Table)> edge) =>
            Plot.Facet([.. edge], new Axis($"Time from {edge.Key} (s)"), new Axis(ActivationMap.Activation.Title), Curves).Panels
                .Select(panel => panel with { Series = [new Rule(0) { Vertical = true, Tone = Tone.Muted }, .. panel.Series] }).Index();

        // Onset and offset side by side.
        var panels = groups.GroupBy(group => group.Keys[Edge.Name]).SelectMany(Panels).OrderBy(placed => placed.Index);
        return new Figure([.. panels.Select(placed => placed.Panel)]) { Columns = 2, Aspect = 0.6, ShareAxes = false };
    }
}
