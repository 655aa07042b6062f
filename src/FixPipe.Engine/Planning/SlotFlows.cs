namespace FixPipe.Engine;

/// <summary>Brings a step's inputs into the form in which they can be matched.</summary>
internal static class SlotFlows
{
    public static Flow[] Of(StepDefinition step, Func<Reference, Flow> flowOf)
    {
        Flow[] flows = [.. step.Slots.Select(slot => slot.Stacked ? Stack(step, slot, flowOf) : flowOf(slot.Targets[0]))];
        Flow[] agreed = flows.Length < 2 ? flows : [.. flows.Select(flow => AgreeOnNames(flow, flows))];
        for (var i = 1; i < agreed.Length; i++)
        {
            var aligned = KeyValues.Align(agreed[i].Items, [.. agreed[..i].Select(flow => flow.Items)]);
            agreed[i] = ReferenceEquals(aligned, agreed[i].Items) ? agreed[i] : agreed[i].WithItems(aligned);
        }

        return agreed;
    }

    /// <summary>Splits gaze into one item per eye. Where the item has the key already, as from monocular events, that decides.</summary>
    public static IEnumerable<Item> PerEye(Item item)
    {
        var eyes = item.Handle.Eyes;
        if (item.Keys["eye"] is not { Length: > 0 } named)
        {
            return eyes.Select(eye => new Item(item.Keys.With("eye", eye.Name()), item.Handle.Only(eye)));
        }

        return eyes.Count == 1 ? [item] : eyes.Any(eye => eye.Name() == named)
            ? eyes.Where(eye => eye.Name() == named).Select(eye => new Item(item.Keys, item.Handle.Only(eye)))
            : throw new StepException($"an item with both eyes has the key eye={named}. Give that key another name.");
    }

    private static Flow Stack(StepDefinition step, Slot slot, Func<Reference, Flow> flowOf)
    {
        var parts = slot.Targets.Select(target => (Source: target.ToString(), Flow: flowOf(target))).ToList();
        var name = step.NewKeyName("source", wanted => parts.Exists(part =>
            part.Flow.KeyFields.Any(f => f.Name == wanted) || (part.Flow.Kind == Kind.Table && part.Flow.Result.Table.Find(wanted) is not null)));
        Key Source(string value) => new(name, value, KeyRole.Distinct) { Origin = step.Name };

        // A name that is a key in one table and a column in another cannot share a column.
        var columns = parts.Where(p => p.Flow.Kind == Kind.Table).SelectMany(p => p.Flow.Result.Table.Columns).Where(c => !c.Field.IsKey).Select(c => c.Name)
            .ToHashSet();
        Item Apart(Item item) => columns.Count == 0
            ? item
            : KeyRules.Rename(item, key => columns.Contains(key.Name) ? key with { Name = KeyRules.Qualified(key.Name, key.Origin) } : key);

        var padded = KeyRules.Pad([.. parts.SelectMany(part => part.Flow.Items.Select(Apart))], _ => "");
        var sources = parts.SelectMany(part => Enumerable.Repeat(Source(part.Source), part.Flow.Items.Count));
        return new Flow(
            new Result(parts[0].Flow.Kind, [.. padded.Zip(sources, (item, source) => item.WithKeys(item.Keys.With(source)))], parts[0].Flow.Result.Declared),
            [.. parts.SelectMany(part => part.Flow.Holes.Select(hole => hole.With(Source(part.Source))))]);
    }

    // A key that met a column of its name on one branch is written step.name there, and is still the same key.
    private static Flow AgreeOnNames(Flow flow, Flow[] all)
    {
        bool IsQualifiedElsewhere(string name, string origin) => KeyRules.Qualified(name, origin) is var qualified
            && !flow.KeyFields.Any(f => f.Name == qualified) && all.Any(other => other.KeyFields.Any(f => f.Name == qualified));
        var renamed = flow.KeyFields.Where(f => IsQualifiedElsewhere(f.Name, f.Origin)).ToDictionary(f => f.Name, f => KeyRules.Qualified(f.Name, f.Origin));
        return renamed.Count == 0 ? flow
            : flow.WithItems([.. flow.Items.Select(item => KeyRules.Rename(item, key => key with { Name = renamed.GetValueOrDefault(key.Name, key.Name) }))]);
    }
}
