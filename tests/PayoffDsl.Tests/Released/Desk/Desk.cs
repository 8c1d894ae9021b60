namespace PayoffDsl.Desk;

// The tests compile this file with today's generator. Version1/ReleasedDesk.dll is the same file under the first
// release's, so keep it as it is.

[Payoff]
public readonly partial record struct Ladder(double Spot, double Volatility, double[] Rungs, double[,] Weights)
{
    public int Dimension => 6;

    public double Evaluate(ReadOnlySpan<double> z)
    {
        Span<double> path = stackalloc double[Dimension];
        double spot = Spot, sum = 0;
        for (int i = 0; i < Dimension; i++)
        {
            path[i] = spot *= Math.Exp(Volatility * (z[i] - (0.5 * Volatility)));
        }

        path.Sort();
        for (int i = 0; i < Dimension; i++)
        {
            int rung = 0;
            while (rung < Rungs.Length - 1 && path[i] > Rungs[rung + 1])
            {
                rung++;
            }

            sum += Weights[0, i % 2] * Math.Min(Math.Abs(path[i] - Rungs[rung]), Math.Abs(path[i] - Rungs[^1]));
        }

        return sum * Gaussian.Cdf(Math.Log(spot / Spot));
    }
}

[Payoff]
public sealed partial record CashCall(double Strike, double Volatility)
{
    public int Dimension => 1;

    public double Evaluate(ReadOnlySpan<double> z) => 100 + (Volatility * z[0]) > Strike ? 1 : 0;
}

[Payoff]
public sealed partial record AveragePut(double Strike, double[] Dates)
{
    public double Evaluate(Scenario s)
    {
        double sum = s.InitialSpot();
        for (int date = 0; date < Dates.Length; date++)
        {
            sum += s.Spot(date);
        }

        return s.Discount(Dates.Length - 1) * Math.Max(0, Strike - (sum / (Dates.Length + 1)));
    }
}

[Payoff]
public sealed partial record Touch(double Level, double[] Dates)
{
    public double Evaluate(Scenario s)
    {
        for (int date = 0; date < Dates.Length; date++)
        {
            if (s.Spot(date) >= Level)
            {
                return s.Discount(date);
            }
        }

        return 0;
    }
}

[Model]
public sealed partial record Bachelier(double Spot, double Rate, double Volatility)
{
    public int Assets => 1;

    public int Dimension(ReadOnlySpan<double> dates) => dates.Length;

    public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
    {
        scenario.SetInitialSpot(0, Spot);
        double spot = Spot, time = 0;
        for (int date = 0; date < dates.Length; date++)
        {
            spot += Volatility * Math.Sqrt(dates[date] - time) * z[date];
            scenario.SetSpot(date, 0, spot);
            scenario.SetDiscount(date, Math.Exp(-Rate * (time = dates[date])));
        }
    }
}

/// <summary>A program written against the release, through its public members.</summary>
public static class Program
{
    public static string Run()
    {
        var options = new PricingOptions { Method = Method.Sobol, Samples = 1 << 14, Seed = 1 };
        Risk risk = MonteCarlo.Greeks(new Contracts.European(100, 1).Under(new BlackScholes(100, 0, 0, 0.2)), options);
        (double delta, _) = risk["Model.Spot"];
        Estimate price = risk.Price with { Warnings = ["mine"] };
        return FormattableString.Invariant($"{price.Price:F1} {delta:F2} {price.Warnings[0]} {risk.Warnings.Count}");
    }
}
