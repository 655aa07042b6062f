using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace FixPipe.Formats;

/// <summary>What NWB and MATLAB 7.3 share: HDF5, read with a check of every size that the file claims.</summary>
internal sealed class Hdf5(NativeFile root, long size, bool isRecent)
{
    private const string OneFile = "FixPipe reads only what the file itself holds, so export a copy with the data in it.";

    static Hdf5() => H5Filter.Register(new BoundedDeflate());

    public NativeFile Root { get; } = root;

    /// <summary>Everything must be read before the function returns, since the file is closed then.</summary>
    public static T Read<T>(DataFile file, string format, Func<Hdf5, T> read) => Damage.Guard(format, () =>
    {
        using var stream = new FileStream(file.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var root = H5File.Open(stream, leaveOpen: true);
        return read(new(root, stream.Length, IsRecent(file)));
    });

    public static string? Text(IH5Object node, string attribute) =>
        node.AttributeExists(attribute) && node.Attribute(attribute) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } found
            ? found.Read<string[]>().FirstOrDefault()?.TrimEnd('\0')
            : null;

    public static double? Number(IH5Object node, string attribute)
    {
        if (!node.AttributeExists(attribute))
        {
            return null;
        }

        var found = node.Attribute(attribute);
        return (found.Type.Class, found.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 8) => found.Read<double[]>()[0],

            // A conversion of 0.001 saved in single precision means 0.001.
            (H5DataTypeClass.FloatingPoint, 4) => Core.Number.Round(found.Read<float[]>()[0], 7),
            (H5DataTypeClass.FloatingPoint, 2) => (double)found.Read<Half[]>()[0],
            (H5DataTypeClass.FixedPoint, 8) => found.Read<long[]>()[0],
            (H5DataTypeClass.FixedPoint, 4) => found.Type.FixedPoint.IsSigned ? found.Read<int[]>()[0] : (double)found.Read<uint[]>()[0],
            (H5DataTypeClass.FixedPoint, 2) => found.Type.FixedPoint.IsSigned ? found.Read<short[]>()[0] : (double)found.Read<ushort[]>()[0],
            (H5DataTypeClass.FixedPoint, 1) => found.Type.FixedPoint.IsSigned ? found.Read<sbyte[]>()[0] : (double)found.Read<byte[]>()[0],
            _ => Core.Number.TryParse(Text(node, attribute) ?? "", out var number) ? number
                : throw new StepException($"The {attribute} of {Excerpt.Of(node.Name)} is not a number. Save it as one."),
        };
    }

    public static IH5Dataset Dataset(IH5Group group, string name) => group.Children().OfType<IH5Dataset>().FirstOrDefault(child => child.Name == name)
        ?? throw new StepException($"{Excerpt.Of(group.Name)}/{name} is lacking, or is a link to another file. {OneFile}");

    public static bool IsNumeric(IH5Dataset dataset) => dataset.Type.Class is H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint;

    /// <summary>All the numbers, the last dimension varying fastest.</summary>
    public double[] Numbers(IH5Dataset dataset) => Count(dataset) == 0 ? [] : (dataset.Type.Class, dataset.Type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 8) => dataset.Read<double[]>(),
        (H5DataTypeClass.FloatingPoint, 4) => BinaryNumbers.Widen<float>(dataset.Read<float[]>()),
        (H5DataTypeClass.FloatingPoint, 2) => BinaryNumbers.Widen<Half>(dataset.Read<Half[]>()),
        (H5DataTypeClass.FixedPoint, 8) => Whole<long, ulong>(dataset),
        (H5DataTypeClass.FixedPoint, 4) => Whole<int, uint>(dataset),
        (H5DataTypeClass.FixedPoint, 2) => Whole<short, ushort>(dataset),
        (H5DataTypeClass.FixedPoint, 1) => Whole<sbyte, byte>(dataset),
        _ => throw new StepException($"{Excerpt.Of(dataset.Name)} does not hold real numbers. Choose another variable."),
    };

    /// <summary>The number of elements, if they and the chunks that they are stored in fit into memory.</summary>
    public int Count(IH5Dataset dataset)
    {
        RefuseLayout(dataset);
        var count = dataset.Space.Type == H5DataspaceType.Null ? 0 : dataset.Space.Dimensions.Aggregate(1.0, (product, length) => product * length);
        var chunk = dataset.Layout.Class == H5DataLayoutClass.Chunked ? dataset.Layout.Chunks.Aggregate(1.0, (product, length) => product * length) : 0;
        MemoryBudget.Numbers(2 * Math.Max(count, chunk), Excerpt.Of(dataset.Name));
        MemoryBudget.RequireUnpacked(Math.Max(count, chunk) * Math.Max(8, dataset.Type.Size), size);
        return (int)count;
    }

    // The version of the superblock follows its signature; the newer indices of chunks came with version 3.
    private static bool IsRecent(DataFile file) => file.Head[file.HasHdf5At(0) ? 8 : 520] >= 3;

    // With two unlimited dimensions the chunks are kept in a tree, which is read correctly.
    private static bool HasSpareChunks(IH5Dataspace space) =>
        space.MaxDimensions.Count(most => most == ulong.MaxValue) < 2 && !space.MaxDimensions.Skip(1).SequenceEqual(space.Dimensions.Skip(1));

    private static double[] Whole<TSigned, TUnsigned>(IH5Dataset dataset)
        where TSigned : struct, System.Numerics.INumberBase<TSigned>
        where TUnsigned : struct, System.Numerics.INumberBase<TUnsigned> =>
        dataset.Type.FixedPoint.IsSigned ? BinaryNumbers.Widen<TSigned>(dataset.Read<TSigned[]>())
            : BinaryNumbers.Widen<TUnsigned>(dataset.Read<TUnsigned[]>());

    // PureHDF 2.2 gives wrong numbers for these, without a word.
    private void RefuseLayout(IH5Dataset dataset)
    {
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            throw new StepException($"{Excerpt.Of(dataset.Name)} is a virtual dataset, mapped from others. {OneFile}");
        }

        if (isRecent && dataset.Layout.Class == H5DataLayoutClass.Chunked && HasSpareChunks(dataset.Space))
        {
            throw new StepException($"{Excerpt.Of(dataset.Name)} has chunks and room for more columns (its maxshape), a layout that FixPipe cannot read. "
                + "Rewrite the file with h5repack -l CONTI, or save the data without maxshape.");
        }
    }
}
