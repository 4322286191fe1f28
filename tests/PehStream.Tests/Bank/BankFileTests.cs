using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Formats.Runs;
using PehStream.Formats.Strain;
using PehStream.Pipeline;
using PureHDF;

namespace PehStream.Tests.Bank;

public sealed class BankFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_users_bank_is_searched_and_stored_and_is_not_needed_again()
    {
        string bank =
            Write(new() { ["mass1"] = Floats(10, 20, 60), ["mass2"] = Floats(8, 30, 50), ["spin1z"] = Floats(0, 0.5f, 0) });
        RunOptions options = Options() with { Bank = bank, Overrides = ["duration=10s"] };
        await Runs.RunAsync(options);
        File.Delete(bank);

        await Runs.RunAsync(options with { Overrides = ["duration=forever"] });

        Trigger found = Assert.Single(Runs.Triggers(options.Folder));
        Assert.Equal((30, 20, 0, 0.5), (found.Mass1Solar, found.Mass2Solar, found.Spin1z, found.Spin2z));
        Assert.InRange(found.ReweightedSnr!.Value, 0.8 * found.Snr, found.Snr);
        Assert.Equal(3, BankFile.Read(new RunFolder(options.Folder).BankPath).Length);
    }

    [Fact]
    public async Task A_placed_bank_is_stored_as_one_that_can_be_given_again_and_a_resume_needs_just_that()
    {
        RunOptions placed = Options() with { Overrides = ["search.min_mass=20", "search.max_mass=30"] };
        string stored = new RunFolder(placed.Folder).BankPath;
        await Runs.RunAsync(placed);
        await Runs.RunAsync(placed with { Folder = _folder["again"], Bank = stored, Overrides = [] });

        Assert.NotEmpty(Runs.Triggers(placed.Folder));
        Assert.Equal(await Runs.ExportAsync(placed.Folder), await Runs.ExportAsync(_folder["again"]));
        Assert.Equal(BankFile.Read(stored).Length, new RunFolder(placed.Folder).ReadDescription().Settings.Input.Templates);
        await Expect.RefusalAsync("the input (", () => Runs.RunAsync(placed with { MassesSolar = (35, 35) }));
        BankFile.Write(stored, BankFile.Read(stored)[1..]);
        await Expect.RefusalAsync("is not the bank that the run began with", () => Runs.RunAsync(placed));
    }

    [Fact]
    public void A_file_that_is_no_bank_of_this_model_is_refused_with_the_cause()
    {
        void AssertRefused(string cause, string name, object values) => Expect.Refusal(
            cause, () =>
                BankFile.Read(Write(new() { ["mass1"] = Floats(10, 20), ["mass2"] = new long[] { 8, 9 }, [name] = values })));

        AssertRefused("2 values of mass1, and 1 of spin2z", "spin2z", Floats(0));
        AssertRefused("mass1 of template 1 (counted from 0) is NaN", "mass1", Floats(10, float.NaN));
        AssertRefused("is 1.5. It must be from -1 to 1", "spin2z", Floats(1.5f, 0));
        AssertRefused("whose spin1x is not zero", "spin1x", Floats(0, 0.3f));
        AssertRefused("f_lower of template 0", "f_lower", Floats(-1, 0));
        AssertRefused("mass2 must be a list", "mass2", new float[2, 2]);
        Expect.Refusal("no dataset mass1", () => BankFile.Read(Write(new() { ["template"] = Floats(1) })));
        Expect.Refusal("bank in XML", () => BankFile.Read(_folder.Write("bank.xml", "<LIGO_LW>")));
    }

    [Theory]
    [InlineData("above search.max_mass", "search.min_mass=200")]
    [InlineData("must be at least 1.5 times search.low_hz", "search.low_hz=400")]
    [InlineData("end below search.low_hz", "search.low_hz=200", "search.min_mass=150")]
    public void A_range_without_a_template_is_refused(string cause, params string[] overrides) =>
        Expect.Refusal(cause, () => new DetectorRun(Options() with { Overrides = overrides }));

    private static float[] Floats(params float[] values) => values;

    private RunOptions Options()
    {
        double[] strain = new DesignStrain(32, seed: 1).WithMerger(new Binary(30, 20, 0, 0.5), 20, snr: 20).Samples();
        return new RunOptions
        {
            Folder =
            _folder["run"],
            Resume = true,
            InputFiles = [StrainFiles.Write(_folder["H1.hdf5"], strain)]
        };
    }

    private string Write(H5File file)
    {
        file.Write(_folder["bank.hdf"]);
        return _folder["bank.hdf"];
    }
}
