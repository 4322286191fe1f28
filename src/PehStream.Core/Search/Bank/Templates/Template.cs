using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank.Transform;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Templates;

/// <summary>A waveform to look for. Its time zero is the time that a trigger gives, and its scale is arbitrary.</summary>
internal abstract class Template
{
    /// <summary>Null if the waveform is not known to be a binary's.</summary>
    public Binary? Binary { get; protected init; }

    public double StartHz { get; protected init; }

    /// <summary>Whether <see cref="StrainLimits.MaxTemplateSeconds"/> set its start.</summary>
    public bool IsShortened { get; protected init; }

    /// <summary>How long before time zero it starts.</summary>
    public double LeadSeconds { get; protected init; }

    /// <summary>How long after time zero it ends.</summary>
    public double TailSeconds { get; protected init; }

    /// <summary>Its frequency some time before time zero. That is zero before it starts.</summary>
    public abstract double HzAt(double secondsBefore);

    /// <summary>Writes the conjugate of its spectrum from 0 Hz up, with as many bins to a hertz as a block has seconds.</summary>
    public abstract void Render(int blockSeconds, ComplexSeries conjugate, VectorWidth width);
}
