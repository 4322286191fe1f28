namespace PehStream.Inference;

internal enum Direction
{
    Forward,
    Both,
}
