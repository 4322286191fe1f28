using PehStream.Core.Records;
using PehStream.Pipeline;

const double LeastSnr = 8;
const double DaySeconds = 86_400;

// Each trigger comes once and in order, until the run ends.
RunReader run = await RunReader.WaitForAsync(args[0]);
int loud = 0;
await foreach (Trigger trigger in run.FollowTriggersAsync())
{
    if (trigger.Snr >= LeastSnr)
    {
        loud++;
    }
}

double days = run.ReadSummary().LiveSeconds / DaySeconds;
Console.WriteLine($"{days:F0} days: {loud} loud triggers, {loud / days:F2} +- {Math.Sqrt(loud) / days:F2} a day");
