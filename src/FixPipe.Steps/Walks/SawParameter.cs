using FixPipe.Steps.Mcmc;

namespace FixPipe.Steps.Walks;

/// <summary>One of the five free parameters of the Bayesian walk, with the values that it can take and its prior in Table A1.</summary>
internal sealed record SawParameter(int Index, Field Field, Interval Range, TruncatedNormal Prior)
{
    public const double LeastGamma = -12, LeastRadius = 0.01, MostRadius = 1000, LeastPhi = 0.1, MostPhi = 10, MostLambda = 12;

    public static Field Key { get; } = Field.ForKey("parameter", KeyRole.Distinct);

    public static SawParameter Gamma { get; } = new(0, new("gamma", "Relaxation γ"), new(LeastGamma, 0), new(-2.5, 0.3, -3.8, 0));

    public static SawParameter RadiusX { get; } = new(1, new("radius_x", "Radius x"), new(LeastRadius, MostRadius), new(5, 5, 0.1, 15));

    public static SawParameter RadiusY { get; } = RadiusX with { Index = 2, Field = new("radius_y", "Radius y") };

    public static SawParameter Phi { get; } = new(3, new("phi", "Shape φ"), new(LeastPhi, MostPhi), new(1.5, 0.5, 0.5, 3));

    public static SawParameter Lambda { get; } = new(4, new("lambda", "Potential λ"), new(-MostLambda, MostLambda), new(2, 2, 0.3, 8));

    public static IReadOnlyList<SawParameter> All { get; } = [Gamma, RadiusX, RadiusY, Phi, Lambda];

    public string Name => Field.Name;

    public string Symbol => Symbols.Of(Name);

    public string Allowed => $"from {Number.Short(Range.Start)} to {Number.Short(Range.End)}";
}
