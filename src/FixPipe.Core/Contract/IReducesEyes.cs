namespace FixPipe.Core;

/// <summary>
/// A step that reduces each eye's recording alone, and then pools. It asks <see cref="StepContext.Reduced"/> for that first part,
/// which the engine may have done already, when the recording was made.
/// </summary>
internal interface IReducesEyes
{
    /// <summary>Depends on nothing but the step's parameters and this gaze of one eye.</summary>
    Reduction Reduce(Gaze gaze, CancellationToken cancellation);
}

/// <summary>What is left of a recording at some rate: a curve for each axis.</summary>
internal sealed record Reduction(double Rate, List<AxisCurve> Curves);

internal sealed record AxisCurve(string Axis, double[] Curve);
