using FixPipe.Steps.Drift;
using FixPipe.Steps.Walks.Lattice;

namespace FixPipe.Steps.Walks;

[Step("estimate.saw_activation", 2, "Averages the Bayesian walk's activation at the eye around microsaccades, beside a control.", Details =
    "The model follows each trial, and a + u is read at the eye's site after each step's gain. "
    + "These values are averaged over the onsets, and over the offsets, that lie in the trials; an event adds nothing at times beyond its trial. "
    + "For the control, each event is moved to the same time from the start of every other trial of the group, "
    + "so the rise of activation during a trial affects both alike. sd and n are over events."
    + TrialRule + ModelRule + ParameterRule)]
internal sealed record SawActivation : SawEstimator
{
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
        $"The {Centred} were followed by a {Description}, with {Values("the mean of the estimated parameters")}. The sum of activation and potential at the eye "
        + "was averaged around the onsets and offsets of the events, and as a control around the same times in the other trials.";

    public override IReadOnlyList<Drawing> Drawings =>
        [new("Activation and potential at the eye around the events (solid), and at the same times in other trials (dashed).", Draw), ActivationMap.Drawing];

    private protected override Reference? Fitted => Parameters;

    public override IEnumerable<Problem> Check() => RequireValues();

    public override void Run(StepContext context)
    {
        if (Trials(context) is not { Count: > 0 } trials)
        {
            return;
        }

        var model = new ParameterTable(this, Parameters, trials[0].Gaze.Rate, context).Mean;
        var levels = new double[trials.Count][];
        context.For(trials.Count, i =>
        {
            using var field = new ActivationField(model);
            levels[i] = SawWalk.Follow(field, trials[i].Path);
        });

        var gaze = trials[0].Gaze;
        var locked = new LockedAverage(levels);
        var first = gaze.Samples(Window.Start);
        foreach (var edge in (string[])["onset", "offset"])
        {
            var events = Moments(trials, edge, context);
            if (events.Count == 0)
            {
                context.Exclude($"No event has its {edge} within a trial.");
                continue;
            }

            var keys = Keys.None.With(Edge.Key(edge));
            var (observed, control) = locked.Around(events, first, gaze.Samples(Window.End));
            context.Emit(observed.ToTable(Time, i => (first + i) / gaze.Rate, ActivationMap.Activation), keys.With(Timing.Key("observed")));
            context.Emit(control.ToTable(Time, i => (first + i) / gaze.Rate, ActivationMap.Activation), keys.With(Timing.Key("control")));
            double here = Descriptive.Mean([.. events.Select(e => levels[e.Trial][e.Sample])]);
            double elsewhere = Descriptive.Mean(Descriptive.Present(events.Select(e => locked.Elsewhere(e.Trial, e.Sample))));
            var summary = Tables.OfRows([Observed, Control, Excess, CurveAverage.Count], [here, elsewhere, here - elsewhere, events.Count]);
            context.Emit(summary, keys, "summary");
        }

        if (trials.Count == 1)
        {
            context.Warn("The group has one trial only, so there is no control. Cut it up with segment.windows, or pool more trials.");
        }

        ActivationMap.Emit(this, model, trials[0].Path, context);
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

    private List<(int Trial, int Sample)> Moments(List<SawTrial> trials, string edge, StepContext context) =>
    [
        .. trials.SelectMany((trial, index) => context.Partners(trial.Item, Events).Select(item => item.Load<Events>())
            .SelectMany(events => edge == "onset" ? events.Onsets : events.Offsets)
            .Select(trial.Gaze.SampleAt).Where(sample => sample >= 0 && sample < trial.Gaze.Length).Select(sample => (index, sample))),
    ];
}
