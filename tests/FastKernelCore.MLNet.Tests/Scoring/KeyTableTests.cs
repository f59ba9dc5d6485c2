using Microsoft.ML;
using Microsoft.ML.Data;

namespace FastKernelCore.MLNet.Tests;

public class KeyTableTests
{
    [Fact]
    public void A_cursor_has_no_position_before_its_first_row_or_after_its_last()
    {
        var builder = new DataViewSchema.Builder();
        builder.AddColumn("Label", new KeyDataViewType(typeof(uint), 2));
        var table = new KeyTable(builder.ToSchema()[0]);
        using DataViewRowCursor cursor = table.GetRowCursor(table.Schema);
        Assert.Equal(-1, cursor.Position);
        Assert.Equal(
            [(true, 0), (true, 1), (false, -1), (false, -1)],
            Enumerable.Range(0, 4).Select(_ => (cursor.MoveNext(), (int)cursor.Position)).ToArray());
    }
}
