using FixPipe.Steps.Editing;

namespace FixPipe.Tests.Trust;

public class EditedCoverageTests
{
    // Without it, select with without would miss a blink at the start of an edited trial.
    [Fact]
    public void An_added_event_leaves_the_extent_of_its_trial_known()
    {
        var detected = new Coverage([new(1, 4)], [new(1, 2), new(3, 4)]) { Recorded = new(0, 4) };

        var edited = detected.With([new(2, 2.5)]);

        Assert.Equal([new(1, 2.5), new(3, 4)], edited.Observed);
        Assert.Equal(new Interval(0, 4), edited.Recorded);
    }
}
