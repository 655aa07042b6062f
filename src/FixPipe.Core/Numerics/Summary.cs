namespace FixPipe.Core;

/// <summary>The centre and spread of a column's values, on the circle if they are directions.</summary>
internal readonly record struct Summary(Field Field, double[] Values)
{
    public double Mean => Field.IsCircular ? OnCircle(values => Directions.Mean(values)) : Descriptive.Mean(Values);

    public double Median => Field.IsCircular ? OnCircle(Directions.Median) : Descriptive.Median(Values);

    public double Sd => Field.IsCircular ? OnCircle(values => Directions.Sd(values)) : Descriptive.Sd(Values);

    public double Sem => Field.IsCircular ? OnCircle(Directions.Sem) : Sd / Math.Sqrt(Values.Length);

    /// <summary>A statistic of directions. Axes are doubled for it, so that they fill the circle.</summary>
    public double OnCircle(Func<double[], double> statistic) => Field.IsAxial ? statistic(Array.ConvertAll(Values, axis => 2 * axis)) / 2 : statistic(Values);
}
