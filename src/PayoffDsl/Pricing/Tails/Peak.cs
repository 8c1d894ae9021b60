namespace PayoffDsl.Pricing.Tails;

/// <summary>A draw around which a moment of the payoff gathers.</summary>
/// <param name="Place">The draw.</param>
/// <param name="Height">
/// The logarithm of |f - baseline|^power exp(-|z|^2 / 2). For a lognormal, that is the moment's mass around its peak.
/// </param>
/// <param name="Slope">The length of the height's gradient, which is small unless a climb was cut short.</param>
internal sealed record Peak(double[] Place, double Height, double Slope)
{
    public double Mass => Math.Exp(Height);
}
