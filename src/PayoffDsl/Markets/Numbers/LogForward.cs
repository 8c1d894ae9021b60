namespace PayoffDsl.Markets.Numbers;

/// <summary>The logarithm of a forward, as a payoff, so that the compiler differentiates it.</summary>
[Payoff]
internal sealed partial record LogForward(Carry Carry, int Asset, double Time)
{
    public int Dimension => 0;

    public double Evaluate(ReadOnlySpan<double> z) => Math.Log(Carry.Forward(Asset, Time));

    /// <summary>Returns its derivative in each of the market's numbers.</summary>
    public double[] Gradient()
    {
        PayoffKernel kernel = PayoffKernel.For(this);
        IReadOnlyList<KernelParameter> parameters = kernel.DescribeParameters();
        var sums = new Lanes[parameters.Count];
        kernel.AccumulateGreeks([], [Lanes.One], new Lanes[1]);
        kernel.CollectGreeks(sums);
        int first = KernelParameter.FirstOf(parameters, nameof(Carry.Numbers));
        return Array.ConvertAll(sums[first..(first + Carry.Numbers.Length)], sum => sum[0]);
    }
}
