using FixPipe.Steps.Signal;

namespace FixPipe.Steps.Statistics;

/// <summary>Sets up a formula on complete rows, and says where the data cannot carry the model.</summary>
internal sealed class MixedProblem(Table table, ModelFormula formula, Contrasts contrasts)
{
    private const int MostFixed = 500, MostSlopes = 12;

    /// <summary>The names of the fixed effects, once <see cref="Fit"/> has run.</summary>
    public IReadOnlyList<string> Terms { get; private set; } = [ModelMatrix.Intercept];

    /// <summary>The fitted model; or null, with a warning that says why.</summary>
    public MixedModel? Fit(StepContext context)
    {
        MixedModel? None(string reason)
        {
            context.Warn($"The fit is empty: {reason}.");
            return null;
        }

        var factors = formula.Variables.Skip(1).Where(variable => ModelMatrix.IsFactor(table, variable)).ToList();
        if (table.RowCount == 0 || factors.Find(factor => Levels(factor) < 2) is not null)
        {
            return None(table.RowCount == 0 ? "no row is complete" : $"{factors.Find(factor => Levels(factor) < 2)} has only one value. Leave it out");
        }

        double Width(Predictors side) => side.Terms.Sum(term => term.Aggregate(1.0, (product, v) => product * (factors.Contains(v) ? Levels(v) - 1 : 1)));
        if (Width(formula.Fixed) > MostFixed || formula.Random.Any(term => Width(term.Effects) > MostSlopes))
        {
            throw new StepException($"The model has over {MostFixed} fixed effects, or over {MostSlopes} slopes in a random term. "
                + "Each value of a key makes one; write as.numeric(key) to use its numbers instead.");
        }

        var matrix = new ModelMatrix(table, contrasts);
        var (response, fixedEffects) = (matrix.Numbers(formula.Response), new Basis(matrix.Of(formula.Fixed)));
        RandomEffects[] random = [.. formula.Random.Select(term => new RandomEffects(term.Group, new(matrix.Of(term.Effects)), LevelsOf(term)))];
        Terms = fixedEffects.Names.Count > 0 ? fixedEffects.Names : Terms;
        if (Obstacle(response, fixedEffects, random) is { } obstacle)
        {
            return None(obstacle);
        }

        if (random.SelectMany(term => term.Basis.Dropped).Union(fixedEffects.Dropped).ToList() is { Count: > 0 } dropped)
        {
            context.Warn($"The model is rank deficient: {Prose.Some(dropped, 6)} cannot be told from earlier terms, and {(dropped.Count == 1 ? "was" : "were")} "
                + "dropped. Look for an empty cell, or for predictors that repeat each other.");
        }

        var model = new MixedModel(response, fixedEffects, random, context.Cancellation);
        if (!model.Converged)
        {
            context.Warn("The fit has not converged, so its errors and tests cannot be trusted. Simplify the random terms.");
        }
        else if (model.Covariances.Where(part => part.IsSingular).Select(part => part.Group).Distinct().ToList() is { Count: > 0 } singular)
        {
            context.Warn($"The fit is singular: the random effects of {Prose.List(singular)} have a variance of 0 or a correlation of ±1, "
                + "so the data do not carry them all. Consider dropping a slope, or its correlations with ||.");
        }

        return model;
    }

    private int Levels(Variable factor) => Subjects.Count(table[factor.Column]);

    private int[] LevelsOf(RandomTerm term)
    {
        var levels = new int[table.RowCount];
        foreach (var (level, rows) in Subjects.RowsBy([.. term.Keys.Select(key => table[key])]).Index())
        {
            rows.ForEach(row => levels[row] = level);
        }

        return levels;
    }

    private string? Obstacle(double[] response, Basis fixedEffects, RandomEffects[] random)
    {
        var rest = fixedEffects.Project(response).Residuals;
        if (fixedEffects.Names.Count == 0 || !(Elementwise.Dot(rest, rest) > 1e-26 * Elementwise.Dot(response, response)))
        {
            return $"the fixed effects leave no variance of {formula.Response} to test them against. It needs more rows, or fewer terms";
        }

        if (Array.Find(random, term => term.LevelCount < 2) is { } single)
        {
            return $"{single.Group} has only one value, so it cannot be random. Leave that term out";
        }

        return Array.Find(random, term => term.LevelCount * term.Width >= table.RowCount) is { } rich
            ? $"{rich.Group} has {rich.LevelCount * rich.Width} random effects for {table.RowCount} rows, so they cannot be told from the residual. "
                + "Leave out a slope or that term, or fit single trials"
            : null;
    }
}
