namespace FixPipe.Steps.Statistics;

[Step("test.circular", 1, "Tests whether directions gather about one direction or axis (Rayleigh).", Details =
    "The column is in degrees, unless its unit is rad. resultant is the length of the mean unit vector, and mean its direction, from −180 to "
    + "180 deg. With axial the angles are doubled first and the mean is halved, so it lies from −90 to 90 deg. p is that of R's circular "
    + "package: exp(−n resultant²), with Greenwood and Durand's series below 50 values. Where that series fails, for a few nearly equal "
    + "directions, Zar's approximation serves. Rows without a direction are left out and counted.")]
internal sealed record CircularTest : TableTest
{
    private static readonly Field Mean = new("mean", "Mean direction", "deg") { IsCircular = true }, Resultant = new("resultant", "Resultant length");

    [Param("The column of directions.", ColumnOf = nameof(From))]
    public required string Column { get; init; }

    [Param("Whether opposite directions count as one, to test for a preferred axis.")]
    public bool Axial { get; init; }

    protected override IReadOnlyList<Field> Fields => [N, Axial ? Mean with { Label = "Mean axis", IsAxial = true } : Mean, Resultant];

    protected override IReadOnlyList<string> Measures => [Column];

    protected override bool TakesDirections => true;

    protected override string Sentence =>
        $"{Heading(Column)} was tested for uniformity with Rayleigh's test{(Axial ? ", on doubled angles" : "")}.";

    protected override string Caption => Along is null
        ? $"{Heading(Column)}, with a line along the mean {(Axial ? "axis" : "direction")}."
        : $"How closely the values of {Say(Column)} gather at each {Plot.Spaced(Along)}.";

    /// <summary>The chance of so long a mean vector among uniform directions (Greenwood &amp; Durand 1955; Zar 1999, eq. 27.4).</summary>
    public static double Rayleigh(double n, double resultant)
    {
        var z = n * resultant * resultant;
        var series = n >= 50 ? 1 : 1 + (z * (2 - z) / (4 * n)) - (z * (24 - (z * (132 - (z * (76 - (9 * z)))))) / (288 * n * n));

        // The series passes through zero, and is far off shortly before.
        return PValue.Bounded(series > 0.05
            ? Portable.Exp(-z) * series
            : Portable.Exp(Math.Sqrt(1 + (4 * n) + (4 * n * (n - z))) - (1 + (2 * n))));
    }

    protected override Design DesignOf(Table table) => base.DesignOf(table) with
    {
        RepeatCure = $"Write by: [{Subjects.In(table)?.Name}] to test each subject. "
            + $"A second test.circular of their column mean{(Axial ? ", axial too," : "")} then tests the group.",
    };

    protected override Figure Draw(TestPlot plot, Table tests)
    {
        if (Along is not null)
        {
            return plot.Marked(plot.Course(Along, Resultant), null);
        }

        IEnumerable<Series> Rays(Keys keys) => Descriptive.Present(tests.Where(row => tests.KeysAt(row).Matches(keys)).Numbers(Mean.Name))
            .SelectMany(mean => Axial ? new[] { mean, mean + 180 } : [mean])
            .Select(direction => new Rule(direction) { Vertical = true, Tone = Tone.Ink });
        var groups = plot.Groups;
        var parts = plot.Data.GroupBy(field => groups.Contains(field.Name)).Select(part => (part.Keys, Degrees(part.Table[Column])));
        return PolarPlot.Histograms([.. parts], plot.Data[Column].Field with { Unit = "deg" }, Rays);
    }

    protected override Column[] Test(Table table, StepContext context)
    {
        var degrees = Degrees(Rows.Complete(context, table, Column)[Column]);
        var (mean, resultant) = Directions.Vector(Axial ? Array.ConvertAll(degrees, direction => 2 * direction) : degrees);
        if (table[Column].Field.IsAxial && !Axial)
        {
            context.Warn($"{Column} holds axes, which fill only half the circle, so p is far too small. Write axial: true.");
        }

        if (degrees.Length < 2)
        {
            context.Warn($"Rayleigh's test needs at least two values of {Column}, so it is empty.");
        }

        var p = degrees.Length < 2 ? double.NaN : Rayleigh(degrees.Length, resultant);
        return [N.Of(degrees.Length), Fields[1].Of(Axial ? mean / 2 : mean), Resultant.Of(resultant), PValue.Field.Of(p)];
    }

    private static double[] Degrees(Column column) => column.Field.Unit switch
    {
        "" or "deg" => column.Numbers,
        "rad" => Array.ConvertAll(column.Numbers, angle => angle * 180 / Math.PI),
        var unit => throw new StepException($"{column.Name} is in {unit}, so it holds no directions. Name a column in deg or rad."),
    };
}
