using PayoffDsl.Sampling;

namespace PayoffDsl.Annealing.Searching;

/// <summary>Hands out a stream's draws in order, each once.</summary>
/// <param name="stream">The stream.</param>
/// <param name="dimension">The normals in one draw.</param>
internal sealed class SearchDraws(NormalStream stream, int dimension)
{
    /// <summary>The number of groups handed out. Setting it back replays them.</summary>
    public long Position { get; set; }

    /// <summary>The position after which nothing more is worth learning.</summary>
    public long Limit { get; set; } = long.MaxValue;

    public bool Exhausted => Position >= Limit;

    /// <summary>Fills the start of a buffer with the next groups.</summary>
    public Span<Lanes> Next(int groups, LaneBuffer buffer)
    {
        Span<Lanes> draws = buffer.Take(groups * dimension);
        stream.Fill(Position * dimension, draws);
        Position += groups;
        return draws;
    }

    /// <summary>Returns normals in any layout, which use up whole groups.</summary>
    public Span<double> NextNormals(int count, LaneBuffer buffer)
    {
        int groups = count == 0 ? 0 : ((LaneLayout.Groups(count) - 1) / dimension) + 1;
        return LaneLayout.Flatten(Next(groups, buffer))[..count];
    }
}
