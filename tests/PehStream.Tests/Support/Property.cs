using CsCheck;
using PehStream.Core;

namespace PehStream.Tests.Support;

/// <summary>Seeded property tests. CsCheck's own seed fixes only the first case, so each case is drawn here.</summary>
internal static class Property
{
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(stream: 1, seed: 2007);
        return Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out Size _));
    }

    public static Gen<T> OneOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    /// <summary>A text with a few characters cut, doubled or replaced by ones that readers trip over.</summary>
    public static Gen<string> Mangled(string text)
    {
        Gen<string> piece = OneOf(
            "",
            "\n",
            "\"",
            ",",
            ";",
            "|",
            "\t",
            " ",
            "#",
            "-",
            ".",
            "=",
            "[",
            "]",
            "{",
            "}",
            "\0",
            "\uFEFF",
            "\uD800",
            "é",
            "e999",
            "NaN", "1e308", "-1", "0", "99999999999999999999", "٣", ":", "'", "\\");
        return Gen.Select(Gen.Int[0, text.Length], Gen.Int[0, 6], piece)
            .Array[1, 5]
            .Select(edits => edits.Aggregate(text, (now, edit) =>
                {
                    int at = Math.Min(edit.Item1, now.Length);
                    return now[..at] + edit.Item3 + now[Math.Min(now.Length, at + edit.Item2)..];
                }));
    }

    /// <summary>
    /// A file with a few bytes replaced by ones that make wild sizes and addresses, and now and then cut short.
    /// </summary>
    public static Gen<byte[]> Damaged(byte[] bytes)
    {
        Gen<byte> wild = Gen.OneOf(OneOf<byte>(0, 1, 0x39, 0x7F, 0x80, 0xFF), Gen.Byte);
        Gen<(int At, byte Value)[]> changes = Gen.Select(Gen.Int[0, bytes.Length - 1], wild).Array[1, 4];
        return Gen.Select(changes, Gen.Int[0, 10 * bytes.Length], (edits, length) =>
        {
            byte[] copy = [.. bytes];
            Array.ForEach(edits, edit => copy[edit.At] = edit.Value);
            return copy[..Math.Min(length, copy.Length)];
        });
    }

    /// <summary>Each input gives a result or a short message, and allocates little. Both outcomes must occur.</summary>
    public static void ReadsOrRefuses<T>(IEnumerable<T> inputs, Action<T> read, long mostBytes = 64_000_000)
    {
        int results = 0, refusals = 0;
        foreach (T input in inputs)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(() => read(input));
            Assert.True(error is null or InputException { Message.Length: > 10 and < 1500 }, $"{error}\nfor the input\n{input}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, mostBytes);
            _ = error is null ? results++ : refusals++;
        }

        Assert.True(results > 0 && refusals > 0, $"{results} results and {refusals} refusals");
    }
}
