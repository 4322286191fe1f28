namespace PehStream.Inference;

/// <summary>Which way in time records are taken.</summary>
public enum Direction
{
    /// <summary>From the start.</summary>
    Forward,

    /// <summary>From the start and from the end, up to the loudest event.</summary>
    Both,
}
