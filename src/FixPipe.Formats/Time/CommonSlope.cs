namespace FixPipe.Formats;

/// <summary>Least squares with one slope, and an intercept for each stretch of points.</summary>
internal sealed class CommonSlope
{
    private double products, squares;
    private double count, origin, sumX, sumY, sumXX, sumXY;

    /// <summary>Of the stretches that have ended; NaN without any.</summary>
    public double Slope => products / squares;

    public void Add(double x, double y)
    {
        origin = count == 0 ? x : origin;
        x -= origin;
        (count, sumX, sumY, sumXX, sumXY) = (count + 1, sumX + x, sumY + y, sumXX + (x * x), sumXY + (x * y));
    }

    public void EndStretch()
    {
        if (count > 1)
        {
            products += sumXY - (sumX * sumY / count);
            squares += sumXX - (sumX * sumX / count);
        }

        count = sumX = sumY = sumXX = sumXY = 0;
    }
}
