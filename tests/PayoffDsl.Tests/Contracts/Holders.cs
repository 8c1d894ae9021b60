using PayoffDsl.Contracts;

namespace PayoffDsl.Tests.Contracts.Holders;

// Contracts that hand their scenario to contracts whose source is not in this project.

[Payoff]
internal sealed partial record TwoShipped(European Long, European Short)
{
    public static double[] Dates => [1];

    public double Evaluate(Scenario s) => Long.Evaluate(s) - Short.Evaluate(s);
}

[Payoff]
internal sealed partial record Weighted(IContract[] Legs, double[] Weights, double[] Dates, int ExtraNormals = 0)
{
    public double Evaluate(Scenario s)
    {
        double total = 0;
        for (int i = 0; i < Legs.Length; i++)
        {
            total += Legs[i] is null ? 0 : Weights[i] * Legs[i].Evaluate(s);
        }

        return total;
    }
}

internal sealed record Position(double Size, European Option);

[Payoff]
internal sealed partial record Book(List<Position> Positions, IReadOnlyList<Digital> Bets)
{
    public double[] Dates => Positions[0].Option.Dates;

    public double Evaluate(Scenario s)
    {
        double total = 0;
        foreach (Position position in Positions)
        {
            total += position.Size * position.Option.Evaluate(s);
        }

        foreach (Digital bet in Bets)
        {
            total += bet.Evaluate(s);
        }

        return total;
    }
}

/// <summary>A call with its strike given back, whose dates are its leg's.</summary>
[Payoff]
internal sealed partial record Refunded(European Call)
{
    public double[] Dates => [Call.Expiry];

    public double Evaluate(Scenario s) => Call.Evaluate(s) + (s.Discount(0) * Call.Strike);
}

[Payoff]
internal readonly partial record struct Capped<T>(T Leg, double Cap)
    where T : IContract
{
    public IReadOnlyList<double> Dates => Leg.Dates;

    public double Evaluate(Scenario s) => Math.Min(Leg.Evaluate(s), Cap * s.Discount(0));
}

[Payoff]
internal sealed partial record Triggered(IContract Leg, double Level)
{
    public static double[] Dates => [1];

    public double Evaluate(Scenario s) => Leg.Evaluate(s) > Level * s.Discount(0) ? s.Discount(0) : 0;
}

/// <summary>The path chooses the leg.</summary>
[Payoff]
internal sealed partial record Chooser(European[] Legs, double Level)
{
    public static double[] Dates => [1];

    public double Evaluate(Scenario s) => Legs[s.Spot(0) > Level ? 1 : 0].Evaluate(s);
}

[Payoff]
internal sealed partial record Hedged(IContract Leg, Func<IContract, double> Fee)
{
    private static readonly European Hedge = new(110, 1);

    public static double[] Dates => [1];

    public double Evaluate(Scenario s) => Leg.Evaluate(s) - Hedge.Evaluate(s) - Fee(Leg);
}

[Payoff]
internal sealed partial record Geared(IContract Leg, double[] Gearings)
{
    public static double[] Dates => [1];

    public double Evaluate(Scenario s) => Gearings[0] * Leg.Evaluate(s);
}

[Payoff]
internal sealed partial record Doubled(ContinuousBarrier Leg) : ISteppedContract
{
    public double[] Dates => Leg.Dates;

    public int Steps => Leg.Steps;

    public double Evaluate(Scenario s) => 2 * Leg.Evaluate(s);

    public IContract WithSteps(int steps) => new Doubled(Leg with { Steps = steps });
}

[Payoff]
internal sealed partial record Noisy(double Size)
{
    public static double[] Dates => [1];

    public static int ExtraNormals => 1;

    public double Evaluate(Scenario s) => Size * s.Normal(0) * s.Normal(0) * s.Variance(0) * s.InitialSpot();
}
