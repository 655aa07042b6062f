using PureHDF;
using PureHDF.Selections;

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
            if (count == 0)
            {
                return default;
            }

            // PureHDF does not tell a field's byte order, but it refuses to decode a record that has the other one.
            _ = table.Read<Dictionary<string, object>[]>(new HyperslabSelection(0, 1));
            return table.Read<byte[]>();
        });
    }
}
