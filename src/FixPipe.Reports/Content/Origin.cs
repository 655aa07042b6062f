namespace FixPipe.Reports;

/// <summary>Whether a model, an observer or both are behind what a figure or table shows of a step.</summary>
internal readonly record struct Origin(bool Simulated, bool Recorded)
{
    /// <summary>Of a stack, only the sources that <paramref name="where"/> keeps count, so that recordings shown alone are not called simulated.</summary>
    public static Origin Of(RunRecord run, string name, IReadOnlyDictionary<string, Condition> where)
    {
        List<string> chosen = [.. where.GetValueOrDefault("source")?.Values.Select(source => source.Split('.')[0]) ?? []];
        var origins = new Dictionary<string, Origin>();
        foreach (var step in run.Steps)
        {
            var narrowed = step.KeysBySource && chosen.Count > 0 && chosen.TrueForAll(step.Inputs.Contains);
            var inputs = (narrowed ? chosen : step.Inputs).Select(origins.GetValueOrDefault).ToList();
            origins[step.Name] = step.Result.Step.Simulates ? new(true, false)
                : inputs.Count == 0 ? new(step.Simulated, !step.Simulated && step.Result.Main.Kind != Kind.Table)
                : new(inputs.Exists(input => input.Simulated), inputs.Exists(input => input.Recorded));
        }

        return origins[name];
    }
}
