namespace FixPipe.Formats;

/// <summary>The names of the columns of gaze, as <c>columns</c> and saved files spell them.</summary>
internal static class GazeColumns
{
    public const string Time = "time";
    public const string Pupil = "pupil";
    public const string Valid = "valid";
    public const string Message = "message";
    public const string EyeOfRow = "eye";

    public static IReadOnlyList<Eye> Eyes { get; } = [Eye.Left, Eye.Right, Eye.Mono];

    public static IReadOnlyList<string> All { get; } =
        [Time, "x", "y", "left.x", "left.y", "right.x", "right.y", Pupil, "left.pupil", "right.pupil", Valid, "left.valid", "right.valid", EyeOfRow, Message];

    public static bool IsPosition(string name) => name is "x" or "y" or [.., '.', 'x' or 'y'];

    public static bool IsPupil(string name) => name.EndsWith(Pupil, StringComparison.Ordinal);

    public static bool IsValidity(string name) => name.EndsWith(Valid, StringComparison.Ordinal);

    public static Eye EyeOf(string name) => name.Split('.')[0] switch { "left" => Eye.Left, "right" => Eye.Right, _ => Eye.Mono };

    public static string Name(Eye eye, string axis) => eye switch
    {
        Eye.Left => "left." + axis,
        Eye.Right => "right." + axis,
        _ => axis,
    };
}
