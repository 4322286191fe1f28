using System.Globalization;

namespace PehStream.Inference.Ensembles;

/// <summary>A fixed share of an ensemble's runs. Shard 0 is shard N, so a job array may count from 0 or from 1.</summary>
internal readonly record struct Shard(int Index, int Count)
{
    public const string Expected = "I/N with I from 1 to N, such as 3/10";

    private const int MostShards = 100_000;

    public static Shard Whole => new(1, 1);

    public string FileName => $"shard-{Index}-of-{Count}.jsonl";

    public static Shard? Parse(string text)
    {
        string[] parts = text.Split('/');
        if (parts.Length != 2 || !TryParseDigits(parts[0], out int index) || !TryParseDigits(parts[1], out int count))
        {
            return null;
        }

        if (count is < 1 or > MostShards || index > count)
        {
            return null;
        }

        return new Shard(index == 0 ? count : index, count);
    }

    /// <summary>The runs of this share, as a point of the sweep and a run at that point.</summary>
    public IEnumerable<(int Point, int Run)> Tasks(int points, int runs)
    {
        for (long task = Index - 1; task < (long)points * runs; task += Count)
        {
            yield return ((int)(task / runs), (int)(task % runs));
        }
    }

    public override string ToString() => $"{Index}/{Count}";

    private static bool TryParseDigits(string text, out int number) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out number);
}
