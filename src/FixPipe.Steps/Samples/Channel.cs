using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Samples;

/// <summary>A measure that gaze has at every sample.</summary>
internal enum Channel
{
    X,
    Y,
    Speed,
    Pupil,
    Vergence,
}

internal static class Channels
{
    public static Field Time { get; } = new("time", "Time", "s");

    public static Field Field(this Channel channel) => channel switch
    {
        Channel.X => new("x", "Horizontal position", "deg"),
        Channel.Y => new("y", "Vertical position", "deg"),
        Channel.Speed => new("speed", "Eye speed", "deg/s"),
        Channel.Pupil => new("pupil", "Pupil size"),
        _ => new("vergence", "Vergence", "deg"),
    };

    /// <summary>
    /// The samples of one eye, or for vergence of both; null if the recording lacks what it takes. Positions include
    /// the interpolated ones. Speed does not, since a straight line is slower than any eye.
    /// </summary>
    public static double[]? Of(this Channel channel, Gaze gaze, Trace eye) => channel switch
    {
        Channel.X => eye.Shown.X,
        Channel.Y => eye.Shown.Y,
        Channel.Speed => Kinematics.Speed(eye, gaze.Rate),
        Channel.Pupil => eye.Pupil,
        _ => gaze.Traces is [var left, var right] ? Difference(left.Shown.X, right.Shown.X) : null,
    };

    /// <summary>Why <see cref="Of"/> gave nothing, and the cure.</summary>
    public static string Lack(this Channel channel) => channel switch
    {
        Channel.Pupil => "Pupil size was not read. Set pupil: true in read.gaze, or name its column there.",
        Channel.Vergence => "Vergence needs both eyes. Read both, and select neither before this step.",
        _ => "Only horizontal position was recorded. Name a y among the columns of read.gaze.",
    };

    private static double[] Difference(double[] left, double[] right)
    {
        var difference = new double[left.Length];
        Elementwise.Add(left, -1, right, difference);
        return difference;
    }
}
