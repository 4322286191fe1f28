namespace PehStream.Core.Search.Window;

/// <summary>The loudest window of a stretch of samples.</summary>
internal readonly record struct LoudestWindow(int Start, double Snr);
