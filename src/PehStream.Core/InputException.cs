namespace PehStream.Core;

/// <summary>A setting, file or request that cannot be used. The message names the cause and the remedy.</summary>
/// <param name="message">What is wrong, where, and what to do about it.</param>
/// <param name="innerException">The error that revealed it, if any.</param>
public sealed class InputException(string message, Exception? innerException = null) : Exception(message, innerException);
