namespace FixPipe.Engine;

/// <summary>Reduces a chain of files and the settings to one plain pipeline: no extends, params, choose, when or unless.</summary>
internal sealed class Resolver(Mistakes mistakes)
{
    public Params Params { get; } = new(mistakes);

    public static string SettingLabel(string name) => $"--set {name}";

    /// <summary>A setting is plain text unless it is a list or a mapping; <c>{subject}</c> is neither.</summary>
    public static bool IsYaml(string setting) => setting is ['[', .., ']'] || (setting is ['{', .., '}'] && setting.Contains(':'));

    /// <param name="layers">The files, the one that extends nothing first.</param>
    /// <param name="settings">From <c>--set</c>: a param, <c>seed</c> or <c>step.parameter</c>.</param>
    /// <param name="workingFolder">What paths in the settings are relative to.</param>
    public Mapping Resolve(IReadOnlyList<Layer> layers, IEnumerable<KeyValuePair<string, string>> settings, string workingFolder)
    {
        foreach (var layer in layers)
        {
            string[] inherited = [.. Params.Names];
            foreach (var entry in mistakes.Mapping(layer.Root["params"], layer.Root.Place, "params maps names to values").Entries)
            {
                // It was meant to replace one, and would leave that as it is.
                if (layer != layers[0] && !inherited.Contains(entry.Name) && !layers.Any(l => Mentions(l.Root, entry.Name)))
                {
                    mistakes.Add(entry.Key.Place, Suggestion.Unknown("param in the extended file", entry.Name, inherited) + " Nothing uses it.");
                }

                Params.Set(entry.Name, entry.Value);
            }
        }

        List<Entry> direct = [];
        foreach (var (name, text) in settings)
        {
            var place = new Place(SettingLabel(name), 0, 0, workingFolder);
            var value = IsYaml(text) ? YamlReader.Read(text, place, mistakes, isSetting: true) : new Scalar(text, place);
            if (Params.Names.Contains(name))
            {
                Params.Set(name, value);
            }
            else
            {
                direct.Add(new Entry(new Scalar(name, place), value));
            }
        }

        var root = layers.Aggregate(new Mapping([], layers[^1].Root.Place), (below, layer) => Overlay(below, layer.Root));
        return direct.Aggregate(root, ApplySetting);
    }

    private static bool Mentions(Node node, string param) => node switch
    {
        Sequence list => list.Items.Any(item => Mentions(item, param)),
        Mapping map => map.Entries.Any(entry =>
            Mentions(entry.Value, param) || ((entry.Is("when") || entry.Is("unless")) && (entry.Value as Mapping)?[param] is not null)),
        _ => ((Scalar)node).Text.Contains($"${{{param}}}", StringComparison.Ordinal),
    };

    private static bool IsRemoval(Node node) => node is Scalar { Text: "none" };

    /// <summary>A step without <c>use</c> changes single parameters. One that is set is no longer swept, and the reverse.</summary>
    private static Mapping Amend(Mapping step, Mapping changes)
    {
        string[] set = [.. changes.Entries.Select(e => e.Name)];
        var swept = (changes["sweep"] as Mapping)?.Entries ?? [];
        string[] changed = [.. set, .. swept.Select(e => e.Name)];
        var amended = new Mapping([.. step.Without(changed).Entries, .. changes.Entries], step.Place);
        return step["sweep"] is Mapping sweep && changes["sweep"] is null or Mapping
            ? amended.Without("sweep").With("sweep", new Mapping([.. sweep.Without(changed).Entries, .. swept], sweep.Place))
            : amended;
    }

    private Mapping ApplySetting(Mapping root, Entry setting)
    {
        var steps = root["steps"] as Mapping ?? new Mapping([], root.Place);
        if (setting.Name == "seed")
        {
            return root.With(setting);
        }

        if (setting.Name.Split('.', 2) is [var name, var parameter] && steps.Entries.FirstOrDefault(e => e.Name == name) is { Value: Mapping step } entry)
        {
            var change = new Mapping([], step.Place).With(parameter, setting.Value);
            return root.With("steps", steps.With(entry with { Value = Amend(step, change) }));
        }

        mistakes.Add(setting.Key.Place, Suggestion.Unknown("param", setting.Name, Params.Names) + " --set takes a param, seed or STEP.PARAMETER.");
        return root;
    }

    private Mapping Overlay(Mapping below, Mapping layer)
    {
        foreach (var entry in layer.Without("fixpipe", "extends", "params").Entries)
        {
            var name = entry.Name.ToLowerInvariant();
            var value = name == "steps" ? OverlaySteps(below[name] as Mapping, entry.Value) : Params.Substitute(entry.Value);
            value = (below[name], value) switch
            {
                (Mapping old, Mapping changes) when name != "steps" => changes.Entries.Aggregate(old, (merged, change) => merged.With(change)),
                _ => value,
            };
            below = below.With(new Entry(new Scalar(name, entry.Key.Place), name == "steps" ? value : InForce(value)));
        }

        return below;
    }

    private Mapping OverlaySteps(Mapping? below, Node node)
    {
        var layer = mistakes.Mapping(node, node.Place, "steps maps each step's name to its parameters");
        OrderedDictionary<string, Entry> steps = new((below?.Entries ?? []).Select(entry => KeyValuePair.Create(entry.Name, entry)));
        foreach (var entry in layer.Entries)
        {
            var step = Params.Substitute(Choose(entry.Value));
            if (IsRemoval(step))
            {
                if (!steps.Remove(entry.Name) && IsRemoval(entry.Value) && below is not null)
                {
                    mistakes.Add(entry.Key.Place, Suggestion.Unknown("step to remove", entry.Name, steps.Keys));
                }
            }
            else
            {
                var amends = step is Mapping changes && changes["use"] is null && steps.GetValueOrDefault(entry.Name)?.Value is Mapping old
                    ? Amend(old, changes)
                    : null;
                steps[entry.Name] = entry with { Value = amends ?? step };
            }
        }

        return new Mapping([.. steps.Values], layer.Place);
    }

    // Only the chosen branch is substituted, so the others may use params that are not set.
    private Node Choose(Node step)
    {
        if (step is not Mapping branches || branches["choose"] is not { } selector)
        {
            return step;
        }

        var options = branches.Without("choose");
        var value = Params.Substitute(selector);
        var text = (value as Scalar)?.Text ?? value.Describe();
        if ((options.Entries.FirstOrDefault(e => e.Name == text)?.Value ?? options["otherwise"]) is { } chosen)
        {
            return Choose(chosen);
        }

        if (value is not Scalar { Broken: true })
        {
            mistakes.Add(value.Place, Suggestion.Unknown("choice", text, options.Entries.Select(e => e.Name)));
        }

        return new Scalar("", step.Place) { Broken = true };
    }

    /// <summary>Drops the entries of a list or mapping whose <c>when</c> or <c>unless</c> rules them out.</summary>
    private Node InForce(Node node)
    {
        bool Applies(Node entry) => entry is not Mapping map || (Holds(map["when"]) != false && Holds(map["unless"]) != true);
        static Node Bare(Node entry) => entry is Mapping map ? map.Without("when", "unless") : entry;
        return node switch
        {
            Sequence list => new Sequence([.. list.Items.Where(Applies).Select(Bare)], list.Place),
            Mapping map => new Mapping([.. map.Entries.Where(e => Applies(e.Value) && !IsRemoval(e.Value)).Select(e => e with { Value = Bare(e.Value) })],
                map.Place),
            _ => node,
        };
    }

    private bool? Holds(Node? condition) => condition is null ? null : mistakes
        .Mapping(condition, condition.Place, "when and unless map params to values, as in {data: simulated}").Entries
        .All(entry => Params.Find(entry.Name, entry.Key.Place) is Scalar actual
            && (entry.Value is Sequence list ? list.Items : [entry.Value])
                .Any(wanted => wanted is Scalar one && (one.Text == actual.Text || (one.IsNull && actual.IsNull))));
}
