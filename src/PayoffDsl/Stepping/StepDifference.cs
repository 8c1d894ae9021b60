using PayoffDsl.Kernels;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Stepping;

/// <summary>What halving its steps adds to a payoff, as a payoff that any method can price.</summary>
internal sealed class StepDifference(ContractUnderModel fine, ContractUnderModel coarse)
    : ICompiledPayoff, IHedgedPayoff
{
    private readonly Coarsening map = new(BrownianLayout.Of(fine), BrownianLayout.Of(coarse));

    public int Dimension => fine.Dimension;

    public ContractUnderModel Fine => fine;

    public ContractUnderModel Coarse => coarse;

    public bool IsWorthHedging => fine.IsWorthHedging;

    public PayoffKernel CreateKernel() => Couple(fine.CreateKernel(), coarse.CreateKernel());

    public PayoffKernel CreateHedgedKernel() => Couple(fine.CreateHedgedKernel(), coarse.CreateHedgedKernel());

    public PayoffKernel Couple(PayoffKernel ofFine, PayoffKernel ofCoarse) => new CoupledKernel(ofFine, ofCoarse, map);

    public double Evaluate(ReadOnlySpan<double> z)
    {
        double value = 0;
        EvaluateBatch(z, new Span<double>(ref value));
        return value;
    }

    public double ValueAndGradient(ReadOnlySpan<double> z, Span<double> gradient)
    {
        double value = 0;
        ValueAndGradientBatch(z, new Span<double>(ref value), gradient);
        return value;
    }

    public void EvaluateBatch(ReadOnlySpan<double> draws, Span<double> values) =>
        ValueAndGradientBatch(draws, values, []);

    public void ValueAndGradientBatch(ReadOnlySpan<double> draws, Span<double> values, Span<double> gradients) =>
        new RowBatcher(CreateKernel()).Run(draws, values, gradients);
}
