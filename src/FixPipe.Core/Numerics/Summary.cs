namespace FixPipe.Core;

/// <summary>The centre and spread of a column's values, on the circle if they are directions.</summary>
internal readonly record struct Summary(Field Field, double[] Values)
{
    public double Mean => Field.IsCircular ? Directions.Mean(Values) : Descriptive.Mean(Values);

    public double Median => Field.IsCircular ? Directions.Median(Values) : Descriptive.Median(Values);

    public double Sd => Field.IsCircular ? Directions.Sd(Values) : Descriptive.Sd(Values);

    public double Sem => Field.IsCircular ? Directions.Sem(Values) : Sd / Math.Sqrt(Values.Length);
}
