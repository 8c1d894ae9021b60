namespace PayoffDsl.Benchmarks;

/// <summary>A down-and-out call on the usual bridges, which know of no skew. Their bias is left as it is.</summary>
[Payoff]
internal sealed partial record PlainBridgeBarrier(double Barrier, double Strike, double[] Dates)
{
    public double Evaluate(Scenario s)
    {
        double before = Math.Log(s.InitialSpot() / Barrier), untouched = 1;
        for (int step = 0; step < Dates.Length && before > 0; step++)
        {
            double after = Math.Log(s.Spot(step) * (1 / Barrier));
            untouched *= after > 0 ? 1 - Math.Exp(-2 * before * after / s.Variance(step)) : 0;
            before = after;
        }

        return untouched * s.Discount(Dates.Length - 1) * Math.Max(0, s.Spot(Dates.Length - 1) - Strike);
    }
}
