using PehStream.Core.Vectors;

namespace PehStream.Core.Randomness;

/// <summary>Random 32-bit words, a vector at a time. They are typed as floats only because the lanes are.</summary>
internal interface IWordStream<T>
    where T : struct, ILanes<T>
{
    T Next();
}
