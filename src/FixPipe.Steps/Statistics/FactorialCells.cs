namespace FixPipe.Steps.Statistics;

/// <summary>Sorts rows into the cells of a factorial design, averaging each subject's rows in a cell.</summary>
internal sealed class FactorialCells
{
    private const int MostCells = 4096;

    private readonly Factors between, within;

    /// <param name="context">Is told of subjects that lack a cell.</param>
    /// <param name="values">The value in each row.</param>
    /// <param name="subject">Whose each row is. Without it, each row is a subject.</param>
    /// <param name="between">The factors in which subjects differ.</param>
    /// <param name="within">The factors within each subject.</param>
    public FactorialCells(StepContext context, double[] values, Column? subject, Column[] between, Column[] within)
    {
        (this.between, this.within) = (new(between), new(within));
        var groups = Enumerable.Range(0, this.between.Cells).Select(_ => new List<double[]>()).ToArray();
        List<string> dropped = [];
        foreach (var rows in subject is null ? [.. values.Select((_, row) => new List<int> { row })] : Subjects.RowsBy([subject, .. between]))
        {
            var cells = rows.ToLookup(this.within.CellOf, row => values[row]);
            double[] means = [.. Enumerable.Range(0, this.within.Cells).Select(cell => Descriptive.Mean([.. cells[cell]]))];
            if (Array.FindIndex(means, double.IsNaN) is >= 0 and var empty)
            {
                dropped.Add($"{subject?.Texts[rows[0]]} lacks {this.within.Name(empty)}");
            }
            else
            {
                groups[this.between.CellOf(rows[0])].Add(means);
            }
        }

        if (dropped.Count > 0)
        {
            context.Warn($"Left out {Prose.Count(dropped.Count, "subject")} without a value in every cell ({Prose.Some(dropped, 4, "; ")}). "
                + "fit.mixed can use incomplete subjects.");
        }

        Count = groups.Sum(group => group.Count);
        Obstacle = Array.Find([.. between, .. within], factor => Subjects.Count(factor) < 2) is { } constant ? $"{constant.Name} has fewer than two values"
            : between.Length > 0 && Array.FindIndex(groups, group => group.Count == 0) is >= 0 and var none ? $"no subject has {this.between.Name(none)}"
            : Count <= groups.Length ? $"it needs more than one complete subject{(between.Length > 0 ? " in some group" : "")}"
            : null;
        Anova = Obstacle is null ? new([.. groups.Select(group => group.ToArray())], this.between.Sizes, this.within.Sizes) : null;
    }

    /// <summary>The number of complete subjects.</summary>
    public int Count { get; }

    /// <summary>Why there is no <see cref="Anova"/>.</summary>
    public string? Obstacle { get; }

    public FactorialAnova? Anova { get; }

    private sealed class Factors
    {
        private readonly Column[] keys;
        private readonly string[][] levels;

        public Factors(Column[] keys)
        {
            (this.keys, levels) = (keys, [.. keys.Select(Rows.Levels)]);
            Sizes = [.. levels.Select(own => own.Length)];
            Cells = Sizes.Aggregate(1.0, (product, size) => product * size) is <= MostCells and var cells ? (int)cells : throw new StepException(
                $"{Prose.List(keys.Select(key => key.Name))} would make over {MostCells} cells. For a continuous predictor, use fit.mixed.");
        }

        public int[] Sizes { get; }

        public int Cells { get; }

        public int CellOf(int row) => Enumerable.Range(0, keys.Length)
            .Aggregate(0, (cell, i) => (cell * Sizes[i]) + Array.IndexOf(levels[i], keys[i].Texts[row]));

        public string Name(int cell)
        {
            var parts = new string[keys.Length];
            for (var i = keys.Length - 1; i >= 0; cell /= Sizes[i--])
            {
                parts[i] = $"{keys[i].Name}={levels[i][cell % Sizes[i]]}";
            }

            return string.Join(", ", parts);
        }
    }
}
