namespace PehStream.Core.Configuration;

/// <summary>One template as a bank's file has it.</summary>
/// <param name="Binary">Its masses and spins.</param>
/// <param name="LowHz">Where it starts, if that is above the low end of the search's band.</param>
/// <param name="Prior">The share of mergers that it is expected to find.</param>
internal readonly record struct BankRow(Binary Binary, float LowHz = 0, float Prior = 0);
