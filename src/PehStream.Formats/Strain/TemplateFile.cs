using PehStream.Core;
using PehStream.Core.Configuration;
using PureHDF;
using PureHDF.VOL.Native;

namespace PehStream.Formats.Strain;

/// <summary>What a template file holds. Without a cross polarisation, that array is empty.</summary>
internal sealed record TemplateSamples(double[] Plus, double[] Cross, int RateHz);

/// <summary>
/// Reads a template in GWOSC's layout: a dataset <c>template</c> with one or both polarisations, and the rate in <c>meta</c>.
/// </summary>
internal static class TemplateFile
{
    private const ulong MaxSamples = 1 << 22;

    public static TemplateSamples Read(string path)
    {
        bool isHdf5 = InputFiles.FormatOf(path) == InputFormat.Hdf5;
        TemplateSamples? template = isHdf5 ? Hdf5.Guarded(path, () => TryRead(path)) : null;
        return template ?? throw new InputException(
            $"{path} is not a template. It must be HDF5 with a dataset 'template' of one or two rows, "
                + $"at most {StrainLimits.MaxTemplateSeconds} s long, "
                + "and a power-of-two rate from 1024 Hz in the attribute 'fs' of 'meta'.");
    }

    private static TemplateSamples? TryRead(string path)
    {
        using NativeFile file = H5File.OpenRead(path);
        if (!file.LinkExists("template") || !file.LinkExists("meta") || file.Get("template") is not IH5Dataset dataset)
        {
            return null;
        }

        bool hasOneOrTwoRows = dataset.Space.Dimensions is [_] or [1 or 2, _];
        if (!Hdf5.HoldsReals(dataset) || !hasOneOrTwoRows)
        {
            return null;
        }

        ulong length = dataset.Space.Dimensions[^1];
        double rateHz = Hdf5.Number(file.Get("meta"), "fs") ?? 0;
        bool hasUsableRate = rateHz is >= SampleClock.RateHz and <= StrainLimits.MaxRateHz && double.IsPow2(rateHz);
        bool hasUsableLength = length is > 1 and <= MaxSamples && length <= StrainLimits.MaxTemplateSeconds * rateHz;
        if (!hasUsableRate || !hasUsableLength)
        {
            return null;
        }

        double[] rows = Hdf5.Numbers(dataset)!;
        return new TemplateSamples(rows[..(int)length], rows[(int)length..], (int)rateHz);
    }
}
