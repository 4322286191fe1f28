using PehStream.Core.Results;
using static PehStream.Tests.Tables.Catalogs;

namespace PehStream.Tests.Tables;

/// <summary>Columns that one space parts, and whose cells have spaces too, as pandas prints them.</summary>
public sealed class AlignedTextTests
{
    private static readonly CatalogEvent[] Expected =
        [new(1238230000, 750, "FRB 20121102A"), new(1242300000, 500, "FRB 20180916B")];

    [Theory]
    [InlineData("""
                 name                time  distance
        FRB 20121102A 2019-04-02 08:46:22       750
        FRB 20180916B 2019-05-19 11:19:42       500
        """)]
    [InlineData("""
                 name            datetime  distance
        FRB 20121102A 2019-04-02 08:46:22       750
        FRB 20180916B 2019-05-19 11:19:42       500
        """)]
    [InlineData("""
            distance          name                time
        0        750 FRB 20121102A 2019-04-02 08:46:22
        17       500 FRB 20180916B 2019-05-19 11:19:42
        """)]
    [InlineData("""
        name          date       time     distance
        FRB 20121102A 2019-04-02 08:46:22 750
        FRB 20180916B 2019-05-19 11:19:42 500
        """)]
    [InlineData("""
        time                name          distance
        2019-04-02 08:46:22 FRB 20121102A 750
        2019-05-19 11:19:42 FRB 20180916B 500
        """)]
    [InlineData("""
                   gps          name  distance
        1238230000     FRB 20121102A       750
        1242300000     FRB 20180916B       500
        """)]
    [InlineData("""
                        time          name  distance
        2019 Apr 02 08:46:22 FRB 20121102A       750
        2019 May 19 11:19:42 FRB 20180916B       500
        """)]
    public void A_cell_is_not_cut_at_its_own_space(string text) => Assert.Equal(Expected, Read($"{text}\n").Events());
}
