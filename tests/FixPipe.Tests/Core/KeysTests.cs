using CsCheck;

namespace FixPipe.Tests.Core;

public sealed class KeysTests
{
    [Fact]
    public void A_filter_keeps_the_chosen_keys_in_their_order() => Gen.Bool.Array[0, 7].ForEach(chosen =>
    {
        var keys = new Keys(chosen.Select((keep, i) => new Key($"key{i}", $"{keep}")));

        var kept = keys.Filter(key => key.Value == "True");

        Assert.Equal(keys.Where(key => key.Value == "True").ToList(), kept.ToList());
        Assert.Equal(keys.Where(key => key.Value == "False").ToList(), keys.WithoutNamesOf(kept).ToList());
    });
}
