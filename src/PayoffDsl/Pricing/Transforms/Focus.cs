using System.Runtime.CompilerServices;

namespace PayoffDsl.Pricing.Transforms;

/// <summary>
/// Crowds the draws towards a plane in which the payoff jumps, since that is where Sobol points make their error. A
/// draw at a distance d from it moves to <c>d (1 - Strength exp(-d^2 / 2))</c>, so the weights are smooth and bounded.
/// </summary>
/// <param name="Normal">The plane's unit normal.</param>
/// <param name="Centre">Where it lies along that.</param>
internal sealed record Focus(double[] Normal, double Centre)
{
    // Five times the density at the plane. More would crowd the points into less than the jump's own thickness.
    private const double Strength = 0.8;

    /// <summary>The weight of a draw in the plane.</summary>
    public const double LeastWeight = 1 - Strength;

    /// <summary>In deviations. Jumps that spread more widely along their normal are not worth crowding at.</summary>
    public const double Widest = 0.25;

    /// <summary>Moves the draws, and adds to the logarithms of their weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<Lanes> draws, Span<Lanes> logWeights)
    {
        for (int group = 0; group < logWeights.Length; group++)
        {
            Span<Lanes> draw = draws.Slice(group * Normal.Length, Normal.Length);
            Lanes place = Paths.Dot(draw, Normal), distance = place - Vector512.Create(Centre);
            Lanes pull = LaneMath.Exp(distance * distance * -0.5) * Strength, move = -distance * pull;
            Lanes slope = Lanes.One - (pull * (Lanes.One - (distance * distance)));
            logWeights[group] += LaneMath.Log(slope) - (move * (place + (move * 0.5)));
            for (int i = 0; i < draw.Length; i++)
            {
                draw[i] += move * Normal[i];
            }
        }
    }
}
