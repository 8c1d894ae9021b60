namespace PayoffDsl.Markets.Smiles;

/// <summary>
/// The slopes past the last expiry. They keep its volatility at the money, and follow its skew within limits. The last
/// period's own slopes would not do: one odd quote can make them extreme.
/// </summary>
/// <remarks>A draw is the piece, the log forward, and each piece's log volatility.</remarks>
/// <param name="Strikes">Each piece's.</param>
[Payoff]
internal sealed partial record Extension(double[] Strikes)
{
    public const int Forward = 1, Aims = 2;

    // The local skew over the implied. At 2 the implied skew would stay as it is, but markets' fade.
    private const double Steepening = 1.5;

    // In the logarithm, how far a slope is from that at the money. A steep upper tail would soon hold all the forward.
    private const double Widest = 0.7, HighestAbove = 0.15;

    public int Dimension => Aims + Strikes.Length;

    public double Evaluate(ReadOnlySpan<double> z)
    {
        double atTheMoney = z[Aims];
        for (int piece = 1; piece < Strikes.Length; piece++)
        {
            double share = (z[Forward] - Strikes[piece - 1]) / (Strikes[piece] - Strikes[piece - 1]);
            atTheMoney += (z[Aims + piece] - z[Aims + piece - 1]) * Math.Clamp(share, 0, 1);
        }

        int own = (int)z[0];
        double tilt = Steepening * (z[Aims + own] - atTheMoney);
        bool isAbove = Strikes[own] > z[Forward] || own == Strikes.Length - 1;
        return Math.Exp(atTheMoney + Math.Clamp(tilt, -Widest, isAbove ? HighestAbove : Widest));
    }
}
