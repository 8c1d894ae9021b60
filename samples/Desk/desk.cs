// Payoffs for the `payoff` tool, which needs no project:
//   payoff price desk.cs --payoff Asian --book trades.csv
using PayoffDsl;

public enum Side
{
    Call,
    Put,
}

/// <summary>An option on the mean of equally spaced fixings, under Black-Scholes.</summary>
[Payoff]
public readonly partial record struct Asian(
    double Spot = 100,
    double Strike = 100,
    double Rate = 0.0283,
    double Volatility = 0.1036,
    double Expiry = 1,
    int Fixings = 12,
    Side Side = Side.Call)
{
    public int Dimension => Fixings;

    public double Evaluate(ReadOnlySpan<double> z)
    {
        double dt = Expiry / Fixings, spot = Spot, sum = 0;
        for (int i = 0; i < Fixings; i++)
        {
            spot *= Math.Exp((Rate - 0.5 * Volatility * Volatility) * dt + Volatility * Math.Sqrt(dt) * z[i]);
            sum += spot;
        }

        double excess = sum / Fixings - Strike;
        return Math.Exp(-Rate * Expiry) * Math.Max(0, Side == Side.Call ? excess : -excess);
    }
}

/// <summary>
/// Pays the realised covariance of two assets. Pairing z with -z gains nothing, but a better pair does.
/// </summary>
[Payoff]
public readonly partial record struct Covariance(
    double Notional = 1000,
    double FirstVolatility = 0.2,
    double SecondVolatility = 0.3,
    double Correlation = 0.25,
    double Rate = 0.03,
    double Expiry = 1,
    int Periods = 8)
{
    public int Dimension => 2 * Periods;

    public double Evaluate(ReadOnlySpan<double> z)
    {
        double sum = 0;
        for (int i = 0; i < Periods; i++)
        {
            double mixed = Correlation * z[i] + Math.Sqrt(1 - Correlation * Correlation) * z[Periods + i];
            sum += Return(FirstVolatility, z[i]) * Return(SecondVolatility, mixed);
        }

        return Notional * Math.Exp(-Rate * Expiry) * sum / Expiry;
    }

    private double Return(double volatility, double shock)
    {
        double dt = Expiry / Periods;
        return Math.Exp((Rate - 0.5 * volatility * volatility) * dt + volatility * Math.Sqrt(dt) * shock) - 1;
    }
}

/// <summary>Pays 1 if the asset ends above the strike. Its jump is what `payoff explain` finds.</summary>
[Payoff]
internal readonly partial record struct CashOrNothing(
    double Strike, double Spot = 100, double Rate = 0.03, double Volatility = 0.2, double Expiry = 1)
{
    public int Dimension => 1;

    public double Evaluate(ReadOnlySpan<double> z)
    {
        double drift = (Rate - 0.5 * Volatility * Volatility) * Expiry;
        double spot = Spot * Math.Exp(drift + Volatility * Math.Sqrt(Expiry) * z[0]);
        return spot > Strike ? Math.Exp(-Rate * Expiry) : 0;
    }
}

/// <summary>A put on the mean of the spot on some dates, under whichever model --model names.</summary>
[Payoff]
public readonly partial record struct AveragePut(double Strike, double[] Dates)
{
    public double Evaluate(Scenario s)
    {
        double sum = 0;
        for (int d = 0; d < Dates.Length; d++)
        {
            sum += s.Spot(d);
        }

        return s.Discount(Dates.Length - 1) * Math.Max(0, Strike - sum / Dates.Length);
    }
}
