namespace FixPipe.Engine;

/// <summary>Spells the columns and keys that a step's parameters name as its data do, so that no step need mind their case.</summary>
internal static class ColumnNames
{
    public static Variant Fit(StepDefinition step, Variant variant, Flow[] flows)
    {
        var fitted = variant.Step;
        foreach (var parameter in variant.Step is ITakesAllItems ? [] : step.Type.Parameters.Where(p => p.Attribute.ColumnOf is not null))
        {
            var input = step.Type.Parameters.FirstOrDefault(p => p.Property.Name == parameter.Attribute.ColumnOf)?.Get(fitted);
            var slot = step.Slots.TakeWhile(s => s.References[0] != input).Count();
            var value = parameter.Get(fitted);
            string[] written = value is string one ? [one] : [.. value as IReadOnlyList<string> ?? []];
            if (written.Length == 0 || slot == flows.Length)
            {
                continue;
            }

            var names = flows[slot].Names;
            var spelt = Array.ConvertAll(written, name => KeySpelling.FindName(names, name) ?? name);
            if (!spelt.SequenceEqual(written))
            {
                fitted = fitted with { };
                parameter.Set(fitted, value is string ? spelt[0] : spelt);
            }
        }

        return ReferenceEquals(fitted, variant.Step) ? variant : new Variant(fitted, variant.SweepKeys) { Sources = variant.Sources, Files = variant.Files };
    }
}
