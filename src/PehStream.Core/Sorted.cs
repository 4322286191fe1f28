namespace PehStream.Core;

/// <summary>Finds a place in a sorted list, by bisection.</summary>
internal static class Sorted
{
    /// <summary>How many items pass a test, where all that pass come before all that fail.</summary>
    /// <param name="items">The sorted list.</param>
    /// <param name="state">What the test needs, so that it allocates no closure.</param>
    /// <param name="passes">The test.</param>
    public static int CountLeading<T, TState>(IReadOnlyList<T> items, TState state, Func<T, TState, bool> passes)
    {
        int low = 0;
        int high = items.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = passes(items[middle], state) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
