namespace PehStream.Core.Configuration;

/// <summary>How many threads a user may ask for.</summary>
internal static class ThreadLimit
{
    public const int Most = 1024;

    public static void Check(int threads)
    {
        if (threads is < 1 or > Most)
        {
            throw new InputException($"`Threads` must be from 1 to {Most}, not {threads}.");
        }
    }
}
