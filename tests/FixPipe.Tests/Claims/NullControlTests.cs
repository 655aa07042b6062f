using FixPipe.Engine;
using Xunit.Abstractions;

namespace FixPipe.Tests.Claims;

public class NullControlTests(ITestOutputHelper output)
{
    public static TheoryData<string> Pipelines => [.. Shipped.Names];

    public static TheoryData<string, string> Controls
    {
        get
        {
            TheoryData<string, string> all = [];
            foreach (var pipeline in Shipped.Names)
            {
                foreach (var control in new NullControls(pipeline).Names)
                {
                    all.Add(pipeline, control);
                }
            }

            return all;
        }
    }

    [Theory]
    [MemberData(nameof(Pipelines))]
    public void Every_claim_has_a_null_control_or_is_declared_a_bound(string pipeline)
    {
        var controls = new NullControls(pipeline);
        string[] answers = [.. controls.Bounds, .. controls.Names.SelectMany(controls.Failing)];

        Assert.All(answers, words => Assert.Single(controls.Claims, claim => Names(words, claim)));
        Assert.All(controls.Claims, claim => Assert.True(
            answers.Any(words => Names(words, claim)),
            $"List this claim in Claims/{pipeline}.yaml, under the control on which it fails, or under bounds if it claims no effect."));
    }

    [Theory]
    [MemberData(nameof(Controls))]
    public void A_claim_fails_on_data_without_its_effect(string pipeline, string control)
    {
        using var lab = new Lab();
        var controls = new NullControls(pipeline);
        var loaded = controls.Load(control, lab);
        var failing = controls.Failing(control);
        Expectation[] judged = [.. failing.Concat(controls.Holding(control)).Select(words => Assert.Single(loaded.Expectations, e => Names(words, e.Claim)))];

        var results = Shipped.RunUpTo(loaded, judged.Select(expectation => expectation.Step));

        Assert.All(judged, (expectation, index) =>
        {
            // A claim must fail by its numbers, and not because the control broke a step or lost the rows.
            var claim = expectation.Test(results[expectation.Step], complete: true);
            output.WriteLine($"{expectation.Claim} {claim.Found}");
            Assert.NotEqual("no row matches", claim.Found);
            Assert.True(claim.Holds == (index >= failing.Length), $"{claim.Statement} {(claim.Holds ? "It holds" : "It fails")}: {claim.Found}");
        });
    }

    private static bool Names(string words, string claim) => claim.StartsWith(words, StringComparison.Ordinal);
}
