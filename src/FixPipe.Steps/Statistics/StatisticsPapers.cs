namespace FixPipe.Steps.Statistics;

internal static class StatisticsPapers
{
    public static Citation BenjaminiHochberg1995 { get; } = new(
        ["Benjamini, Y.", "Hochberg, Y."], 1995,
        "Controlling the false discovery rate: a practical and powerful approach to multiple testing",
        "Journal of the Royal Statistical Society B", "57", "289–300");

    public static Citation Bates2015 { get; } = new(
        ["Bates, D.", "Mächler, M.", "Bolker, B.", "Walker, S."], 2015,
        "Fitting linear mixed-effects models using lme4",
        "Journal of Statistical Software", "67", "1–48", "10.18637/jss.v067.i01");

    public static Citation GreenhouseGeisser1959 { get; } = new(
        ["Greenhouse, S. W.", "Geisser, S."], 1959,
        "On methods in the analysis of profile data",
        "Psychometrika", "24", "95–112", "10.1007/BF02289823");

    public static Citation Holm1979 { get; } = new(
        ["Holm, S."], 1979,
        "A simple sequentially rejective multiple test procedure",
        "Scandinavian Journal of Statistics", "6", "65–70");

    public static Citation Kuznetsova2017 { get; } = new(
        ["Kuznetsova, A.", "Brockhoff, P. B.", "Christensen, R. H. B."], 2017,
        "lmerTest package: tests in linear mixed effects models",
        "Journal of Statistical Software", "82", "1–26", "10.18637/jss.v082.i13");

    public static Citation MarisOostenveld2007 { get; } = new(
        ["Maris, E.", "Oostenveld, R."], 2007,
        "Nonparametric statistical testing of EEG- and MEG-data",
        "Journal of Neuroscience Methods", "164", "177–190", "10.1016/j.jneumeth.2007.03.024");

    public static Citation Lilliefors1967 { get; } = new(
        ["Lilliefors, H. W."], 1967,
        "On the Kolmogorov-Smirnov test for normality with mean and variance unknown",
        "Journal of the American Statistical Association", "62", "399–402");
}
