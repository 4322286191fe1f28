using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank;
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

    public static Template For(InputSettings input)
    {
        if (input.Template.Length == 0)
        {
            return Template.FromMasses(input.Mass1Solar, input.Mass2Solar);
        }

        TemplateSamples samples = Read(input.Template);
        return Template.FromSamples(samples.Plus, samples.Cross, samples.RateHz);
    }

    public static TemplateSamples Read(string path)
    {
        InputException NotTemplate() =>
            new(
                $"{path} is not a template. It must be HDF5 with a dataset 'template' of one or two rows, "
                    + $"at most {Template.MaxSeconds} s long, "
                    + "and a power-of-two rate from 1024 Hz in the attribute 'fs' of 'meta'.");

        return InputFiles.FormatOf(path) != InputFormat.Hdf5 ? throw NotTemplate() : Hdf5.Guarded(path, () =>
            {
                using NativeFile file = H5File.OpenRead(path);
                if (!file.LinkExists("template")
                    || !file.LinkExists("meta")
                    || file.Get("template") is not IH5Dataset dataset
                    || !Hdf5.HoldsReals(dataset)
                    || dataset.Space.Dimensions is not ([> 1 and <= MaxSamples] or [1 or 2, > 1 and <= MaxSamples])
                    || Hdf5.Number(file.Get("meta"), "fs") is not (>= SampleClock.RateHz and <= 65_536 and { } rateHz)
                    || !double.IsPow2(rateHz)
                    || dataset.Space.Dimensions[^1] > Template.MaxSeconds * rateHz)
                {
                    throw NotTemplate();
                }

                double[] rows = Hdf5.Reals(dataset);
                int length = (int)dataset.Space.Dimensions[^1];
                return new TemplateSamples(rows[..length], rows[length..], (int)rateHz);
            });
    }
}
