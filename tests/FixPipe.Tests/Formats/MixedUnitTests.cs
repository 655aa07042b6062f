using static FixPipe.Tests.Formats.Reading;

namespace FixPipe.Tests.Formats;

public class MixedUnitTests
{
    private static readonly string Samples = Rows(10, i => $"{2 * i},0.5,30");

    [Theory]
    [InlineData("y [arcmin]")]
    [InlineData("y [px]")]
    [InlineData("y [mm]")]
    public void Positions_in_different_units_are_refused(string y) =>
        Assert.Contains($"\"x [deg]\" and \"{y}\" are in different units", Of("gaze", $"time [ms],x [deg],{y}\n{Samples}").Failure);

    [Theory]
    [InlineData("y (degrees)", "")]
    [InlineData("y", "")]
    [InlineData("y [px]", "unit: deg")]
    public void Positions_share_a_unit_that_is_spelled_otherwise_left_out_or_overruled(string y, string parameters) =>
        Assert.Equal(30, Of("gaze", $"time [ms],x [deg],{y}\n{Samples}", parameters).Gaze.Traces[0].Y?[0]);

    [Theory]
    [InlineData("onset [s],offset [ms]\n1,1040\n2,2040\n", "")]
    [InlineData("onset,offset [ms]\n1,1040\n2,2040\n", "time_unit: s")]
    [InlineData("onset [s],offset [s]\n1000,1040\n2000,2040\n", "time_unit: ms")]
    [InlineData("onset [ms],offset\n1000,1040\n2000,2040\n", "")]
    public void An_offset_has_the_unit_of_the_onset_unless_its_header_names_another(string file, string parameters) =>
        Assert.Equal([1.04, 2.04], Of("events", file, parameters).Events.Offsets);

    [Theory]
    [InlineData("amplitude", "px", true)]
    [InlineData("amplitude", "arcmin", true)]
    [InlineData("amplitude", "deg", false)]
    [InlineData("peak_velocity", "px/s", true)]
    [InlineData("peak_velocity", "°/s", false)]
    [InlineData("size", "px", false)]
    public void A_measure_that_passes_for_degrees_and_is_not_is_named(string name, string unit, bool warns)
    {
        var read = Of("events", $"onset [s],measure [{unit}]\n1,60\n2,70\n", $"columns: {{{name}: measure}}");

        Assert.Equal([60, 70], read.Events.Table.Numbers(name));
        Assert.Equal(warns, read.Remarks.Contains("is not in deg", StringComparison.Ordinal));
    }
}
