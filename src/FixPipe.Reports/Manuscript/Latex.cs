using System.Text.RegularExpressions;

namespace FixPipe.Reports;

/// <summary>Text and values for a LaTeX manuscript. They need no package.</summary>
internal static partial class Latex
{
    private static readonly Dictionary<char, string> Commands = Pairs(
        """
        \ \textbackslash{}  { \textbraceleft{}  } \textbraceright{}  $ \$  & \&  # \#  % \%  _ \_  ~ \textasciitilde{}  ^ \textasciicircum{}
        < \textless{}  > \textgreater{}  | \textbar{}  " \texttt{\char34}  ` \textasciigrave{}  [ {[}  ] {]}  * {*}  – --  — ---
        """,
        command => command).Concat(Pairs(
        """
        − -  ± \pm  × \times  · \cdot  ∞ \infty  ≤ \leq  ≥ \geq  ≈ \approx  ≠ \neq  ∝ \propto  ⟨ \langle  ⟩ \rangle  √ \surd  ′ '  ″ ''
        → \rightarrow  ∑ \sum  ∫ \int  ∂ \partial  ∈ \in  ₊ _+  ₋ _-  ⁺ ^+  µ \mu  ο o
        α \alpha  β \beta  γ \gamma  δ \delta  ε \varepsilon  ζ \zeta  η \eta  θ \theta  ι \iota  κ \kappa  λ \lambda  μ \mu  ν \nu  ξ \xi
        π \pi  ρ \rho  σ \sigma  ς \varsigma  τ \tau  υ \upsilon  φ \varphi  ϕ \phi  χ \chi  ψ \psi  ω \omega
        Γ \Gamma  Δ \Delta  Θ \Theta  Λ \Lambda  Ξ \Xi  Π \Pi  Σ \Sigma  Υ \Upsilon  Φ \Phi  Ψ \Psi  Ω \Omega
        """,
        symbol => $@"\ensuremath{{{symbol}}}")).Append(new('\u00A0', "~")).Append(new('\u2009', @"\,")).Append(new('\u202F', @"\,")).ToDictionary();

    /// <summary>The text as it reads. Letters beyond ASCII stay UTF-8, apart from the symbols and single Greek letters of formulas.</summary>
    public static string Escape(string text) => Special().Replace(PlainText.Clean(text), match => match.Value switch
    {
        var raised when match.Groups["raised"].Success => $@"\ensuremath{{^{{{Digits(raised, Numerals.Superscripts)}}}}}",
        var lowered when match.Groups["lowered"].Success => $@"\ensuremath{{_{{{Digits(lowered, "₀₁₂₃₄₅₆₇₈₉")}}}}}",
        var word when match.Groups["word"].Success => word,
        "-" => "-{}",
        var one => Commands.GetValueOrDefault(one[0], one),
    });

    public static string Of(RichText text) => string.Concat(text.Phrases.Select(phrase =>
    {
        static string If(bool wanted, string command, string inner) => wanted ? $@"\{command}{{{inner}}}" : inner;
        var styled = If(phrase.Face.HasFlag(Face.Bold), "textbf", If(phrase.Face.HasFlag(Face.Italic), "textit", Escape(phrase.Text)));
        return If(phrase.Level != Level.Baseline, "text" + phrase.Level.Name(), styled);
    }));

    public static string Values(IEnumerable<(string Name, RichText Text)> values) =>
        "% Written by FixPipe. Load with \\input, and quote a value as \\valName{}.\n"
        + string.Concat(values.Select(value =>
            $"\\newcommand{{{Placeholder.Macro(value.Name)}}}{{{PValue().Replace(Of(value.Text), @"\textit{p}")}}}\n"));

    private static string Digits(string small, string digits) => string.Concat(small.Select(c => c == '⁻' ? '-' : (char)('0' + digits.IndexOf(c))));

    private static IEnumerable<KeyValuePair<char, string>> Pairs(string list, Func<string, string> wrap) =>
        list.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Chunk(2).Select(pair => KeyValuePair.Create(pair[0][0], wrap(pair[1])));

    [GeneratedRegex(@"(?<raised>[⁻⁰¹²³⁴-⁹]+)|(?<lowered>[₀-₉]+)|(?<word>\p{IsGreek}{3,})|-(?=-)|[^-A-Za-z0-9 .,()]")]
    private static partial Regex Special();

    [GeneratedRegex(@"\Ap(?=~(=|\\textless))")]
    private static partial Regex PValue();
}
