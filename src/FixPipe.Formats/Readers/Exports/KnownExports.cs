namespace FixPipe.Formats;

/// <summary>The tables that <see cref="ExportFormat"/> reads.</summary>
internal static class KnownExports
{
    private const string Tobii = "Tobii eye tracker";

    // Tobii's older software rates each eye from 0 to 4, and its manuals advise dropping 2 and above.
    private static readonly string[] SureEnough = ["0", "1"];

    private static readonly Export DataViewer = new(FormatName.DataViewer, "EyeLink Data Viewer sample report", "SR Research EyeLink", "TIMESTAMP", "T_GAZE_X")
    {
        Time = [("TIMESTAMP", TimeUnit.Ms)],
        Gaze = ["{eye}_GAZE_{x}", "AVERAGE_GAZE_{x}"],
        Unit = PositionUnit.Px,
        Pupil = ["{eye}_PUPIL_SIZE", "AVERAGE_PUPIL_SIZE"],
        Keys = [("recording", "RECORDING_SESSION_LABEL"), ("trial", "TRIAL_INDEX")],
        Messages = [["SAMPLE_MESSAGE"]],
        MessageStyle = MessageStyle.List,
    };

    // FPOG is the mean position of a fixation, and no sample of gaze.
    private static readonly Export Gazepoint = new(FormatName.Gazepoint, "Gazepoint export", "Gazepoint eye tracker", "TIME", "BPOGX")
    {
        Time = [("TIME", TimeUnit.S)],
        Gaze = ["{e}POG{x}", "BPOG{x}"],
        Unit = PositionUnit.Fraction,
        Pupil = ["{e}PMM", "{e}PD"],
        Validity = [("{e}POG{x}", "{e}POGV"), ("BPOG{x}", "BPOGV"), ("{e}PMM", "{e}PMMV"), ("{e}PD", "{e}PV")],
        Keys = [("media", "MEDIA_NAME")],
        FixationId = "FPOGID",
        Messages = [["USER"]],
        MessageStyle = MessageStyle.State,
    };

    private static readonly Export Studio = new(FormatName.TobiiStudio, "Tobii Studio export", Tobii, "RecordingTimestamp", "ADCSpx")
    {
        Time = [("RecordingTimestamp", TimeUnit.Ms)],
        Gaze = ["GazePoint{eye}{x} (ADCSpx)", "GazePoint{x} (ADCSpx)"],
        Unit = PositionUnit.Px,
        Pupil = ["Pupil{eye}"],
        Validity = [("GazePoint{eye}{x} (ADCSpx)", "Validity{eye}"), ("Pupil{eye}", "Validity{eye}")],
        ValidCodes = SureEnough,
        Keys = [("participant", "ParticipantName"), ("recording", "RecordingName")],
        FilledInSamples = "ValidityLeft",
        Messages = [["StudioEvent", "StudioEventData"], ["ExternalEvent", "ExternalEventValue"], ["KeyPressEvent"]],
    };

    private static readonly Export Sdk = new(FormatName.TobiiSdk, "Tobii SDK table", Tobii, "_time_stamp", "_gaze_point_on_display_area")
    {
        Time = [("system_time_stamp", TimeUnit.Us), ("device_time_stamp", TimeUnit.Us)],
        Gaze = ["{eye}_gaze_point_on_display_area_{x}", "{eye}_gaze_point_on_display_area"],
        Unit = PositionUnit.Fraction,
        Pupil = ["{eye}_pupil_diameter"],
        Validity =
        [
            ("{eye}_gaze_point_on_display_area_{x}", "{eye}_gaze_point_validity"), ("{eye}_gaze_point_on_display_area_{x}", "{eye}_gaze_point_valid"),
            ("{eye}_gaze_point_on_display_area", "{eye}_gaze_point_validity"), ("{eye}_pupil_diameter", "{eye}_pupil_validity"),
        ],
    };

    private static readonly Export EPrime = new(FormatName.Eprime, "E-Prime gazedata", Tobii, "XGazePos", "Validity")
    {
        Time = [("RTTimeMicro", TimeUnit.Us), ("RTTime", TimeUnit.Ms), ("TETTime", null)],
        Gaze = ["{x}GazePos{eye}Eye"],
        Unit = PositionUnit.Fraction,
        Pupil = ["DiameterPupil{eye}Eye", "{eye}EyePupilDiameter"],
        Validity = [("{x}GazePos{eye}Eye", "Validity{eye}Eye"), ("DiameterPupil{eye}Eye", "Validity{eye}Eye"), ("{eye}EyePupilDiameter", "Validity{eye}Eye")],
        ValidCodes = SureEnough,
        Keys = [("subject", "Subject"), ("session", "Session"), ("trial", "TrialId")],
        Messages = [["CurrentObject"]],
        MessageStyle = MessageStyle.State,
    };

    private static readonly Export NeonSurface = new(FormatName.Neon, "Neon surface export", "Pupil Labs eye tracker", "gaze position on surface x")
    {
        Time = [("timestamp", TimeUnit.Ns)],
        Gaze = ["gaze position on surface {x}"],
        Unit = PositionUnit.Fraction,
        Keys = [("recording", "recording id")],
        MessageStyle = MessageStyle.NeonEvents,
    };

    public static IReadOnlyList<Export> All { get; } =
    [
        DataViewer,
        DataViewer with { Signature = ["TIMESTAMP", "AVERAGE_GAZE_X"] },
        Gazepoint,
        Gazepoint with { Signature = ["TIME", "LPOGX"] },
        Studio,
        Studio with
        {
            Signature = ["Timestamp", "GazePointXLeft", "CamXLeft"],
            Time = [("Timestamp", TimeUnit.Ms)],
            Gaze = ["GazePoint{x}{eye}"],
            Validity = [("GazePoint{x}{eye}", "Validity{eye}"), ("Pupil{eye}", "Validity{eye}")],
            Messages = [["Event", "Descriptor"]],
        },
        Sdk,
        Sdk with
        {
            Signature = ["Time", "GazePos2dx", "Validity"],
            Time = [("Time", TimeUnit.Us), ("RelTimestamp", TimeUnit.Ms)],
            Gaze = ["{e}GazePos2d{x}"],
            Pupil = ["{e}PupilDm"],
            Validity = [("{e}GazePos2d{x}", "{e}Validity"), ("{e}PupilDm", "{e}Validity")],
            ValidCodes = SureEnough,
        },
        EPrime,
        EPrime with
        {
            Signature = ["RTTime", "GazePointPositionDisplayX"],
            Gaze = ["GazePointPositionDisplay{x}{eye}Eye"],
            Pupil = ["PupilDiameter{eye}Eye"],
            Validity = [("GazePointPositionDisplay{x}{eye}Eye", "GazePointValidity{eye}Eye"), ("PupilDiameter{eye}Eye", "PupilValidity{eye}Eye")],
            ValidCodes = ["1", "true"],
        },
        new(FormatName.Pygaze, "PyGaze log (Tobii)", Tobii, "TimeStamp", "GazePointXLeft", "PupilValidityLeft")
        {
            Time = [("TimeStamp", TimeUnit.Ms)],
            Gaze = ["GazePoint{x}{eye}"],
            Unit = PositionUnit.Px,
            Pupil = ["PupilSize{eye}"],
            Validity = [("GazePoint{x}{eye}", "Validity{eye}"), ("PupilSize{eye}", "PupilValidity{eye}")],
            FilledInSamples = "GazePointX",
            Messages = [["Event"]],
        },
        new(FormatName.Pygaze, "PyGaze log (Eye Tribe)", "Eye Tribe eye tracker", "timestamp", "avgx", "Lrawx", "Rpsize")
        {
            Time = [("time", TimeUnit.Ms)],
            Gaze = ["{e}raw{x}"],
            Unit = PositionUnit.Px,
            Pupil = ["{e}psize"],
            ZeroIsLoss = true,
            FilledInSamples = "avgx",
            MessageStyle = MessageStyle.Row,
        },

        // Pupil Cloud, whose export has sections, documents its origin. Neon Player does not.
        NeonSurface with { Signature = [.. NeonSurface.Signature, "section id"] },
        NeonSurface with { NeedsOrigin = true },
    ];
}
