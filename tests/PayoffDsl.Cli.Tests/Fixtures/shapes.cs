// Each payoff returns a plain function of its parameters, so that its price shows what the tool read.
using System.Collections.Immutable;

namespace Shapes;

public sealed record Market(double Level, double Shift = 0.5);

[Payoff]
internal sealed partial class Everything(double scale, Market market, bool negate = false)
{
    public double Offset = 7;

    public required ImmutableArray<double> Weights { get; init; }

    public List<int> Counts { get; init; } = [1];

    public double[,] Square { get; init; } = { { 0, 0 }, { 0, 0 } };

    public double[][] Ragged { get; init; } = [[0], [0, 0]];

    public double Forgotten { get; init; }

    public int Dimension => 1;

    public double Evaluate(ReadOnlySpan<double> z)
    {
        double sum = scale * Weights[1] + market.Level + market.Shift + Offset
            + Counts[0] + Square[0, 1] + Ragged[1][1];
        return (negate ? -sum : sum) + Forgotten;
    }
}

[Payoff]
public sealed partial class Guarded
{
    public Guarded(double level)
    {
        Console.WriteLine("constructing");
        Level = level >= 0 ? level : throw new ArgumentException("The level is negative.");
    }

    public Guarded(ReadOnlySpan<double> levels) => Level = levels[0] + levels[1];

    public double Level { get; }

    public int Dimension => 1;

    public double Evaluate(ReadOnlySpan<double> z) => Math.Log(Level);
}

/// <summary>Says when it is well into a run, so that a test knows when to interrupt.</summary>
public sealed class Announcing(long after = 3_000_000, string label = "") : IPayoff
{
    private long calls;

    public int Dimension => 2;

    public double Evaluate(ReadOnlySpan<double> z)
    {
        if (Interlocked.Increment(ref calls) == after)
        {
            Console.Error.WriteLine("under way" + label);
        }

        return 5 + z[0];
    }

    public double ValueAndGradient(ReadOnlySpan<double> z, Span<double> gradient)
    {
        (gradient[0], gradient[1]) = (1, 0);
        return Evaluate(z);
    }

    public void EvaluateBatch(ReadOnlySpan<double> draws, Span<double> values)
    {
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = Evaluate(draws.Slice(2 * row, 2));
        }
    }

    public void ValueAndGradientBatch(ReadOnlySpan<double> draws, Span<double> values, Span<double> gradients)
    {
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = ValueAndGradient(draws.Slice(2 * row, 2), gradients.Slice(2 * row, 2));
        }
    }
}

[Model]
public readonly partial record struct Frozen(double Spot = 80)
{
    public int Assets => 1;

    public int Dimension(ReadOnlySpan<double> dates) => 0;

    public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
    {
        for (int d = 0; d < dates.Length; d++)
        {
            scenario.SetSpot(d, 0, Spot);
            scenario.SetDiscount(d, 1);
        }
    }
}
