namespace PayoffDsl.Benchmarks;

/// <summary>What the payoffs that time the idioms share. Each is an Asian call, unless it says otherwise.</summary>
internal abstract class SteppedPayoff
{
    public int Dimension { get; } = 52;

    public double Strike { get; } = 1;

    public double Deviation { get; } = 0.03;

    protected double Next(double spot, double normal) => spot * Math.Exp(Deviation * (normal - (0.5 * Deviation)));

    protected double Call(double level) => Math.Max(level - Strike, 0);

    protected double[] Path(ReadOnlySpan<double> z)
    {
        double[] path = new double[z.Length];
        double spot = 1;
        for (int i = 0; i < z.Length; i++)
        {
            path[i] = spot = Next(spot, z[i]);
        }

        return path;
    }

    protected static double Mean(double[] path)
    {
        double sum = 0;
        foreach (double spot in path)
        {
            sum += spot;
        }

        return sum / path.Length;
    }
}

[Payoff]
internal sealed partial class WithArray : SteppedPayoff
{
    public double Evaluate(ReadOnlySpan<double> z) => Call(Mean(Path(z)));
}

[Payoff]
internal sealed partial class WithLinq : SteppedPayoff
{
    public double Evaluate(ReadOnlySpan<double> z) => Call(Path(z).Average());
}

/// <summary>A lookback on the path's rises.</summary>
[Payoff]
internal sealed partial class RisesWithLoop : SteppedPayoff
{
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double[] path = Path(z);
        double rises = 0, highest = path[0];
        for (int i = 1; i < path.Length; i++)
        {
            rises += path[i] - path[i - 1] > 0 ? path[i] - path[i - 1] : 0;
            highest = Math.Max(highest, path[i]);
        }

        return rises * Call(highest);
    }
}

[Payoff]
internal sealed partial class RisesWithLinq : SteppedPayoff
{
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double[] path = Path(z);
        return path.Zip(path.Skip(1), (from, to) => to - from).Where(move => move > 0).Sum() * Call(path.Max());
    }
}

[Payoff]
internal sealed partial class WithList : SteppedPayoff
{
    public double Evaluate(ReadOnlySpan<double> z)
    {
        List<double> path = [];
        double spot = 1;
        foreach (double normal in z)
        {
            path.Add(spot = Next(spot, normal));
        }

        return Call(path.Average());
    }
}

[Payoff]
internal sealed partial class WithJaggedArray : SteppedPayoff
{
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double[][] years = new double[2][];
        double spot = 1;
        for (int year = 0; year < years.Length; year++)
        {
            years[year] = new double[z.Length / 2];
            for (int i = 0; i < z.Length / 2; i++)
            {
                years[year][i] = spot = Next(spot, z[(year * (z.Length / 2)) + i]);
            }
        }

        return Call(years.Average(Mean));
    }
}

[Payoff]
internal sealed partial class WithScratchField : SteppedPayoff
{
    private readonly double[] path = new double[52];

    public double Evaluate(ReadOnlySpan<double> z)
    {
        double spot = 1;
        for (int i = 0; i < z.Length; i++)
        {
            path[i] = spot = Next(spot, z[i]);
        }

        return Call(Mean(path));
    }
}

[Payoff]
internal sealed partial class WithLocals : SteppedPayoff
{
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double spot = 1, sum = 0;
        foreach (double normal in z)
        {
            sum += spot = Next(spot, normal);
        }

        return Call(sum / z.Length);
    }
}

[Payoff]
internal sealed partial class WithRecord : SteppedPayoff
{
    public double Evaluate(ReadOnlySpan<double> z)
    {
        var state = new State(Spot: 1, Sum: 0);
        foreach (double normal in z)
        {
            state = state with { Spot = Next(state.Spot, normal) };
            state = state with { Sum = state.Sum + state.Spot };
        }

        return Call(state.Sum / z.Length);
    }

    private sealed record State(double Spot, double Sum);
}

[Payoff]
internal sealed partial class WithVirtualCall(IStepper stepper) : SteppedPayoff
{
    public double Evaluate(ReadOnlySpan<double> z)
    {
        double spot = 1, sum = 0;
        foreach (double normal in z)
        {
            sum += spot = stepper.Step(spot, normal);
        }

        return Call(sum / z.Length);
    }
}

internal interface IStepper
{
    double Step(double spot, double normal);
}

internal sealed record ArithmeticStepper(double Deviation) : IStepper
{
    public double Step(double spot, double normal) => spot + (Deviation * normal);
}

internal sealed record LogStepper(double Deviation) : IStepper
{
    public double Step(double spot, double normal) => spot * Math.Exp(Deviation * (normal - (0.5 * Deviation)));
}
