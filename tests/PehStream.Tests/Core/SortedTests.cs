using PehStream.Core;

namespace PehStream.Tests.Core;

public sealed class SortedTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(3, 1)]
    [InlineData(4, 4)]
    [InlineData(8, 4)]
    [InlineData(9, 5)]
    public void Equal_items_are_counted_all_or_not_at_all(int limit, int expected) =>
        Assert.Equal(expected, Sorted.CountLeading([1, 3, 3, 3, 8], limit, IsBelow));

    [Fact]
    public void An_empty_list_has_no_leading_items() => Assert.Equal(0, Sorted.CountLeading(Array.Empty<int>(), 1, IsBelow));

    private static bool IsBelow(int item, int limit) => item < limit;
}
