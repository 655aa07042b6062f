namespace FixPipe.Steps.Statistics;

[Step("fit.decay", 2, "Fits an exponential decay to two columns.", Details =
    "Least squares of y = amplitude exp(−x / tau) + baseline on the values themselves, not their logarithms, so y may be zero or negative. "
    + "tau is in the unit of x, and tau_error is its asymptotic standard error. Data that do not decay, or do so entirely between the first two "
    + "values of x, give an empty fit and a warning. " + Rules)]
internal sealed record FitDecay : CurveFit
{
    private static readonly Field Amplitude = new("amplitude", "Amplitude"), Level = new("baseline", "Baseline");
    private static readonly Field Tau = new("tau", "Decay constant"), TauError = new("tau_error", "SE of decay constant");

    [Param("Whether the curve decays to a fitted level instead of zero.")]
    public bool Baseline { get; init; }

    public override IReadOnlyList<Output> Outputs => [new(Kind.Table, Amplitude, Tau, TauError, Level, R2, N)];

    public override string Methods =>
        $"An exponential decay to {(Baseline ? "a free baseline" : "zero")} was fitted to {Say(Y)} against {Say(X)} by nonlinear least squares.";

    protected override Table Fit(Column x, Column y, StepContext context)
    {
        var needed = Baseline ? 3 : 2;
        var enough = x.Numbers.Distinct().Count() >= needed;
        var fit = enough && Rows.Vary(y.Numbers) ? Decay.Fit(x.Numbers, y.Numbers, Baseline) : Decay.None;
        if (!enough)
        {
            WarnOfTooFew(context, needed);
        }
        else if (double.IsNaN(fit.Tau))
        {
            context.Warn($"The values of {Y} show no decay that the range and spacing of {X} can resolve, so the fit is empty.");
        }

        return new(
            (Amplitude with { Unit = y.Field.Unit }).Of(fit.Amplitude), (Tau with { Unit = x.Field.Unit }).Of(fit.Tau),
            (TauError with { Unit = x.Field.Unit }).Of(fit.TauError), (Level with { Unit = y.Field.Unit }).Of(fit.Baseline),
            R2.Of(1 - (fit.Residual / ((y.Count - 1) * Descriptive.Variance(y.Numbers)))), N.Of(x.Count));
    }

    protected override double At(Table fit, double x) =>
        fit.Numbers(Level.Name)[0] + (fit.Numbers(Amplitude.Name)[0] * Portable.Exp(-x / fit.Numbers(Tau.Name)[0]));
}
