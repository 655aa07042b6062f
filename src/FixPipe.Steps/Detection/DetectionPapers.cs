namespace FixPipe.Steps.Detection;

internal static class DetectionPapers
{
    public static Citation Bellet2019 { get; } = new(
        ["Bellet, M. E.", "Bellet, J.", "Nienborg, H.", "Hafed, Z. M.", "Berens, P."], 2019,
        "Human-level saccade detection performance using deep neural networks", "Journal of Neurophysiology", "121", "646–661", "10.1152/jn.00601.2018");

    public static Citation Cohen1960 { get; } = new(
        ["Cohen, J."], 1960,
        "A coefficient of agreement for nominal scales", "Educational and Psychological Measurement", "20", "37–46", "10.1177/001316446002000104");
}
