namespace PayoffDsl.Generator.Ir;

/// <summary>A value, a storage, a node or a block: what the analyses draw their graphs over.</summary>
internal abstract class Vertex
{
    private static int count;

    // The runtime's own hash is slow the first time that it is asked for, and most of these are short-lived.
    private readonly int hash = Interlocked.Increment(ref count);

    /// <summary>Room for one search of a graph at a time, which saves it a look-up for every edge.</summary>
    public int LastEdge { get; set; }

    public override int GetHashCode() => hash;
}
