namespace FixPipe.Steps.Samples;

internal static class SamplePapers
{
    public static Citation Cherici2012 { get; } = new(
        ["Cherici, C.", "Kuang, X.", "Poletti, M.", "Rucci, M."], 2012,
        "Precision of sustained fixation in trained and untrained observers", "Journal of Vision", "12", "31", "10.1167/12.6.31");

    public static Citation Welch1967 { get; } = new(
        ["Welch, P. D."], 1967,
        "The use of fast Fourier transform for the estimation of power spectra: A method based on time averaging over short, modified periodograms",
        "IEEE Transactions on Audio and Electroacoustics", "15", "70–73", "10.1109/TAU.1967.1161901");
}
