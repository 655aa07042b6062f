using PureHDF;

namespace FixPipe.Formats;

/// <summary>HDF5 that is neither NWB nor MATLAB's: groups are structs, and so are compound datasets.</summary>
internal sealed class Hdf5Format : ArrayFormat
{
    public override FormatName Name => FormatName.Hdf5;

    public override string Title => "HDF5";

    public override T With<T>(DataFile file, Func<MatStruct, T> use) => Hdf5.Read(file, "HDF5 file", hdf => use(Group(hdf, hdf.Root)));

    protected override bool Recognises(DataFile file) => file.HasHdf5At(0);

    private static MatStruct Group(Hdf5 hdf, IH5Group group)
    {
        var children = group.Children().OrderBy(child => child.Name, NaturalOrder.Instance).ToList();
        return new(children.ConvertAll(child => child.Name), index => children[index] switch
        {
            IH5Group inner => Group(hdf, inner),
            IH5Dataset { Type.Class: H5DataTypeClass.Compound, Space.Rank: 1 } table => Records(hdf, table),
            IH5Dataset array when Hdf5.IsNumeric(array) =>
                Shaped([.. array.Space.Dimensions.Select(side => (double)side)], byColumns: false, () => hdf.Numbers(array)),
            IH5Dataset => new MatOther("dataset of text or references"),
            _ => new MatOther("link to another file"),
        });
    }

    private static MatStruct Records(Hdf5 hdf, IH5Dataset table)
    {
        static char Kind(IH5DataType type) => type.Class switch
        {
            H5DataTypeClass.FloatingPoint => 'f',
            H5DataTypeClass.FixedPoint => type.FixedPoint.IsSigned ? 'i' : 'u',
            _ => 'V',
        };
        List<RecordField> fields = [.. table.Type.Compound.Members.Select(m => new RecordField(m.Name, m.Offset, Kind(m.Type), m.Type.Size))];
        var count = hdf.Count(table);
        return RecordField.Struct(fields, count, table.Type.Size, () =>
        {
            var records = count == 0 ? [] : table.Read<byte[]>();
            return fields.Exists(field => field.Kind == 'f' && LooksSwapped(field.Read(records, table.Type.Size)))
                ? throw new StepException($"The numbers in {Excerpt.Of(table.Name)} look big-endian or damaged. Save them again as little-endian.")
                : records;
        });
    }

    // PureHDF neither tells nor checks the byte order of a field. In the wrong one, a number gets a random exponent.
    private static bool LooksSwapped(double[] values) =>
        values.Count(value => Math.Abs(value) is (> 0 and < 1e-30) or (> 1e30 and < double.MaxValue)) > values.Length / 2;
}
