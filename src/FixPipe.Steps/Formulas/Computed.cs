namespace FixPipe.Steps.Formulas;

/// <summary>A new column or key, with a cell for each unit or for each event. Only a key that splits items has outcomes.</summary>
internal sealed record Computed(Column Column, bool PerEvent, KeyOutcomes? Outcomes)
{
    public Key KeyAt(int row) => Column.Field.Key(Column.Texts[row]);
}
