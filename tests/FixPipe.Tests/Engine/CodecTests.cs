using CsCheck;
using FixPipe.Engine;

namespace FixPipe.Tests.Engine;

/// <summary>Fields are remembered by their names, and one must never pass for another of that name.</summary>
public sealed class CodecTests
{
    private static readonly Gen<Field> Namesakes = Gen.Select(
        Any("x", "größe", new string('n', 200)),
        Any("", "Label", "Label 2"),
        Any("", "deg"),
        Any<KeyRole?>(null, KeyRole.Group, KeyRole.Distinct),
        Gen.Int[0, 2],
        Any("", "A caveat."),
        (name, label, unit, role, turns, caveat) =>
            new Field(name, label, unit) { Role = role, IsCircular = turns > 0, IsAxial = turns == 2, Caveat = caveat });

    [Fact]
    public void Columns_of_one_name_keep_their_own_label_unit_and_role() => Namesakes.Array[1, 20].ForEach(fields =>
    {
        var tables = Array.ConvertAll(fields, field => new Table(field.Of(1, 2), new Field("last", "Last").Of("a", "b")));

        var read = Array.ConvertAll(tables, table => (Table)ValueCodec.Decode(Kind.Table, ValueCodec.Encode(table)));

        Assert.Equal(fields, read.Select(table => table.Columns[0].Field));
        Assert.All(read, table => Assert.Equal(["1", "2", "a", "b"], table.Columns.SelectMany(column => column.Texts)));
    });

    [Fact]
    public void The_step_that_made_a_key_is_no_part_of_its_bytes()
    {
        var plain = Field.ForKey("axis");

        var named = ValueCodec.Encode(new Table((plain with { Origin = "msd" }).Of("x")));

        Assert.Equal(ValueCodec.Encode(new Table(plain.Of("x"))), named);
        Assert.Equal(plain, ((Table)ValueCodec.Decode(Kind.Table, named)).Columns[0].Field);
    }

    private static Gen<T> Any<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);
}
