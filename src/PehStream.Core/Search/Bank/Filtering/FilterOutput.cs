namespace PehStream.Core.Search.Bank.Filtering;

/// <summary>What the templates of one plan gave in one span.</summary>
internal sealed class FilterOutput(int templates)
{
    /// <summary>Those of one template are together, and in the order of time.</summary>
    public List<SnrPeak> Peaks { get; } = [];

    /// <summary>By template. It has no bandwidth for one that was not filtered.</summary>
    public TemplateNoise[] Noise { get; } = new TemplateNoise[templates];
}
