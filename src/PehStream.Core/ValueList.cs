using System.Collections;

namespace PehStream.Core;

/// <summary>A list that equals another with the same items, so that a record which holds it still compares by value.</summary>
internal sealed class ValueList<T>(params T[] items) : IReadOnlyList<T>
{
    private readonly T[] _items = items;

    public static ValueList<T> Empty { get; } = new();

    public int Count => _items.Length;

    public T this[int index] => _items[index];

    public IEnumerator<T> GetEnumerator() => _items.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override bool Equals(object? obj) => obj is ValueList<T> other && _items.SequenceEqual(other._items);

    public override int GetHashCode() => _items.Aggregate(0, HashCode.Combine);

    public override string ToString() => $"[{string.Join(", ", _items)}]";
}
