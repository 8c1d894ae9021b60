namespace PayoffDsl.Pricing.Transforms;

/// <summary>One thread's memory for applying transforms.</summary>
internal sealed class TransformBuffers
{
    /// <summary>The draws that the payoff sees, when they are not the normals themselves.</summary>
    public LaneBuffer Draws { get; } = new();

    /// <summary>The coordinates of the draws along a few directions.</summary>
    public LaneBuffer Projections { get; } = new();
}
