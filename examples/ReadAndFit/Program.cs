using PehStream.Core.Records;
using PehStream.Inference;
using PehStream.Pipeline;

var run = new RunReader(args[0]);
Console.WriteLine($"Detector {run.ReadSettings()["detector.ifo"]}, {run.ReadSummary().Triggers} triggers");
foreach (Trigger record in run.ReadRecords())
{
    Console.WriteLine($"record of {record.AmplitudeSigma:F1} sigma at {record.TimeGps:F0} s");
}

RateFit fit = new RateFitter().FitRun(run, new FitOptions { Methods = [FitMethod.Mixture] });
foreach (string warning in fit.Warnings)
{
    Console.WriteLine($"warning: {warning}");
}

Console.WriteLine(fit.Best switch
{
    null => $"no estimate: {fit.Skipped[0].Reason}",
    { IsUpperLimit: true, R0: var r0 } => $"r0 < {r0.High:F0} per Gpc^3 per year",
    { R0: var r0 } => $"r0 = {r0.Median:F0} ({r0.Low:F0} to {r0.High:F0}) per Gpc^3 per year",
});
