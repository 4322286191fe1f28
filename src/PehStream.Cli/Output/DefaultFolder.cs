using System.Security.Cryptography;

namespace PehStream.Cli.Output;

/// <summary>Where output goes when no folder is given.</summary>
internal static class DefaultFolder
{
    /// <summary>A new name under <c>runs/</c>, which sorts by time.</summary>
    public static string New(string kind) =>
        Path.Combine("runs", $"{kind}{DateTime.UtcNow:yyyyMMdd-HHmmss}-{RandomNumberGenerator.GetHexString(4, lowercase: true)}");
}
