using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank.Placement;
using PehStream.Core.Search.Bank.Templates;

namespace PehStream.Core.Search.Bank.Sensitivity;

/// <summary>Picks the templates that match a binary best. The others add next to nothing to the rank of its event.</summary>
internal sealed class NearTemplates
{
    /// <summary>With these, a faint event's rank is within about 0.1 of what the whole default bank gives.</summary>
    public const int Most = 96;

    private readonly int _count;
    private readonly SketchGrid _grid;
    private readonly Sketch[] _sketches;

    public NearTemplates(TemplateBank bank, SearchBand band)
    {
        _count = Math.Min(Most, bank.Templates.Count);
        _grid = new SketchGrid(BuiltInCurves.Of("design"), band);

        // Only a bank of one can have a template that is no binary's, and it needs no choosing.
        _sketches = _count < bank.Templates.Count ? [.. bank.Templates.Select(each => _grid.SketchOf(each.Binary!.Value))] : [];
    }

    /// <summary>Their indices in the bank, in order.</summary>
    public int[] Of(Binary binary)
    {
        if (_sketches.Length == 0)
        {
            return [.. Enumerable.Range(0, _count)];
        }

        Sketch sketch = _grid.SketchOf(binary);
        float[] matches = Array.ConvertAll(_sketches, each => sketch.Match(each, _grid.Hz));
        return [.. Enumerable.Range(0, matches.Length).OrderByDescending(index => matches[index]).Take(_count).Order()];
    }
}
