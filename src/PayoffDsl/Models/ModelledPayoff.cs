using System.Buffers;
using System.Collections.Concurrent;

namespace PayoffDsl;

/// <summary>A contract under a model, as an ordinary payoff on the draws.</summary>
internal sealed class ModelledPayoff : ICompiledPayoff
{
    private readonly IContract contract;
    private readonly IModel model;
    private readonly double[] dates;
    private readonly int assets, extraNormals;
    private readonly ConcurrentQueue<ModelledKernel> idleKernels = new();

    public ModelledPayoff(IContract contract, IModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        (this.contract, this.model) = (contract, model);
        dates = [.. contract.Dates];
        (assets, extraNormals) = (model.Assets, contract.ExtraNormals);
        Dimension = Limits.CheckDimension(model.Dimension(dates) + extraNormals);
    }

    public int Dimension { get; }

    public PayoffKernel CreateKernel() => NewKernel();

    public double Evaluate(ReadOnlySpan<double> z)
    {
        PayoffArguments.CheckDraw(Dimension, z);
        int cells = dates.Length * assets;
        double[] rented = ArrayPool<double>.Shared.Rent((2 * cells) + dates.Length + assets);
        Array.Fill(rented, double.NaN);
        Span<double> spots = rented.AsSpan(0, cells), variances = rented.AsSpan(cells, cells);
        Span<double> discounts = rented.AsSpan(2 * cells, dates.Length);
        Span<double> initialSpots = rented.AsSpan((2 * cells) + dates.Length, assets);
        model.Simulate(dates, z[..^extraNormals], new ScenarioWriter(spots, discounts, initialSpots, variances));
        double value = contract.Evaluate(new Scenario(spots, discounts, initialSpots, variances, z[^extraNormals..]));
        ArrayPool<double>.Shared.Return(rented);
        return value;
    }

    public double ValueAndGradient(ReadOnlySpan<double> z, Span<double> gradient)
    {
        PayoffArguments.CheckGradient(Dimension, z, gradient);
        double value = 0;
        Run(z, new Span<double>(ref value), gradient);
        return value;
    }

    public void EvaluateBatch(ReadOnlySpan<double> draws, Span<double> values)
    {
        PayoffArguments.CheckBatch(Dimension, draws, values);
        Run(draws, values, []);
    }

    public void ValueAndGradientBatch(ReadOnlySpan<double> draws, Span<double> values, Span<double> gradients)
    {
        PayoffArguments.CheckBatch(Dimension, draws, values, gradients);
        Run(draws, values, gradients);
    }

    private ModelledKernel NewKernel() => new(contract, model, new ScenarioBuffers(dates, assets, extraNormals), Dimension);

    private void Run(ReadOnlySpan<double> draws, Span<double> values, Span<double> gradients)
    {
        if (idleKernels.TryDequeue(out ModelledKernel? kernel))
        {
            kernel.Refresh();
        }

        kernel ??= NewKernel();
        kernel.Batcher.Run(draws, values, gradients);
        idleKernels.Enqueue(kernel);
    }
}
