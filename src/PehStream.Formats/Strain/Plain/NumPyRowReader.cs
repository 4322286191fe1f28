using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain.Plain;

/// <summary>The rows of a .npy file, read a block at a time.</summary>
internal sealed class NumPyRowReader : IRowReader
{
    private const int BlockRows = 8192;

    private readonly string _path;
    private readonly FileStream _file;
    private readonly NumPyLayout _layout;

    /// <summary>In the order of the file: row by row, or column by column.</summary>
    private readonly byte[] _block;

    private SampleRange _blockRows;

    public NumPyRowReader(string path)
    {
        _path = path;
        _file = TextFile.Open(path);
        try
        {
            _layout = NumPyLayout.Read(_file, path);
        }
        catch
        {
            _file.Dispose();
            throw;
        }

        _block = new byte[BlockRows * Columns * _layout.ValueBytes];
    }

    public int Columns => _layout.Columns;

    public IReadOnlyList<string> Header => [];

    public string RowWord => "row";

    public long Number { get; private set; }

    public long? StrayEmptyLine => null;

    public bool TryRead(Span<double> row)
    {
        if (Number == _layout.Rows)
        {
            return false;
        }

        if (!_blockRows.Contains(Number))
        {
            ReadBlock();
        }

        int rowInBlock = (int)(Number - _blockRows.Start);
        for (int column = 0; column < Columns; column++)
        {
            int place = _layout.IsRowByRow ? (rowInBlock * Columns) + column : (column * BlockRows) + rowInBlock;
            row[column] = _layout.ValueOf(_block.AsSpan(place * _layout.ValueBytes));
        }

        return TrySkip();
    }

    public bool TrySkip()
    {
        bool hasRow = Number < _layout.Rows;
        Number += hasRow ? 1 : 0;
        return hasRow;
    }

    public void Dispose() => _file.Dispose();

    private void ReadBlock()
    {
        int rows = (int)Math.Min(BlockRows, _layout.Rows - Number);
        if (_layout.IsRowByRow)
        {
            ReadValues(placeInFile: Number * Columns, placeInBlock: 0, rows * Columns);
        }
        else
        {
            for (int column = 0; column < Columns; column++)
            {
                ReadValues(placeInFile: (column * _layout.Rows) + Number, placeInBlock: column * BlockRows, rows);
            }
        }

        _blockRows = new SampleRange(Number, Number + rows);
    }

    private void ReadValues(long placeInFile, int placeInBlock, int count)
    {
        Span<byte> bytes = _block.AsSpan(placeInBlock * _layout.ValueBytes, count * _layout.ValueBytes);
        _file.Position = _layout.DataOffset + (placeInFile * _layout.ValueBytes);
        if (_file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            throw new InputException($"{_path} was cut short while it was being read. Save it again.");
        }
    }
}
