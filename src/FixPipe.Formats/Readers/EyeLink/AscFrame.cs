namespace FixPipe.Formats;

/// <summary>The edges that a GAZE_COORDS or DISPLAY_COORDS message gives the display. They belong to it, and may run either way.</summary>
internal sealed record AscFrame(double Left, double Top, double Right, double Bottom)
{
    public Screen Screen => new() { Pixels = [(int)Math.Round(Math.Abs(Right - Left) + 1), (int)Math.Round(Math.Abs(Bottom - Top) + 1)] };

    /// <summary>The frame that a pipeline's pixels and origin describe. One that counts from 1 keeps doing so.</summary>
    public static AscFrame Of(int across, int down, ScreenOrigin? origin, AscFrame? own)
    {
        var fits = own?.Screen.Pixels is [var width, var height] && (width, height) == (across, down);
        if (own is not null && fits && origin is null)
        {
            return own;
        }

        var (left, top) = own is { Left: >= 0, Top: >= 0 } && fits ? (Math.Min(own.Left, own.Right), Math.Min(own.Top, own.Bottom)) : (0, 0);
        return origin switch
        {
            ScreenOrigin.Centre => new((1 - across) / 2.0, (down - 1) / 2.0, (across - 1) / 2.0, (1 - down) / 2.0),
            ScreenOrigin.BottomLeft => new(left, top + down - 1, left + across - 1, top),
            _ => new(left, top, left + across - 1, top + down - 1),
        };
    }

    /// <summary>Whether the two differ by no more than whether the last pixel is counted.</summary>
    public bool IsLike(AscFrame other) =>
        Math.Max(Math.Abs(Left - other.Left), Math.Abs(Right - other.Right)) <= 1 && Math.Max(Math.Abs(Top - other.Top), Math.Abs(Bottom - other.Bottom)) <= 1;

    /// <summary>From this frame's centre, with right and up positive, given the size of a pixel on each axis.</summary>
    public Projection Centred(AxisMap x, AxisMap y) => new(
        x with { Centre = (Left + Right) / 2, Scale = Math.CopySign(x.Scale, Right - Left), Reach = (Math.Abs(Right - Left) + 1) / 2 },
        y with { Centre = (Top + Bottom) / 2, Scale = Math.CopySign(y.Scale, Top - Bottom), Reach = (Math.Abs(Bottom - Top) + 1) / 2 });
}
