using PayoffDsl.Conditioning;
using PayoffDsl.Kernels;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Greeks;

/// <summary>
/// Differentiates the Greeks in a parameter, by differences of unbiased estimates on common draws and lines.
/// </summary>
/// <remarks>
/// Extrapolation removes the bias that grows with the square of the step. What it removed is far more than what is
/// left, and is put in the error bar. A pilot shortens the step until that is about as small as the noise.
/// </remarks>
/// <param name="run">The run, on the kernels that it sampled.</param>
/// <param name="found">What it found.</param>
/// <param name="jumps">Its lines.</param>
/// <param name="sample">Takes the Greeks of a run by its plan.</param>
internal sealed class SecondOrder(PricingRun run, Summary found, JumpTerms jumps, Func<PricingRun, Greek[]> sample)
{
    // Four kernels on a quarter of the samples cost what the first order did, and the pilot an eighth of that.
    private const double MainShare = 1.0 / 4, PilotShare = MainShare / 8;

    // Fewer than this could all miss a kink within the step.
    private const int FewestSamples = 2048;

    // The first step moves the price by at most a tenth of the payoff's deviation, and the parameter by at most 2%,
    // or by 0.001 if it is near zero.
    private const double OfDeviation = 0.1, OfParameter = 0.02, NearZero = 1e-3;

    // A correction is real when it is this many errors. A step is cut by at most the second at once, and so often.
    private const double Real = 3, DeepestCut = 8;
    private const int MostPilots = 8;

    // A correction under this share of its Greek falls with the square of the step, so one more cut needs no pilot.
    private const double Settled = 0.05;

    // Each first-order Greek is known to this share at best, which the difference magnifies.
    private const double Rounding = 1e-13;

    /// <summary>Returns the number of each parameter named, once.</summary>
    public static int[] Find(IReadOnlyList<string>? names, IReadOnlyList<KernelParameter> parameters)
    {
        List<string> known = [.. parameters.Select(parameter => parameter.Name)];
        int Number(string? name) => GreekNames.Find(name ?? "", known) is { } found
            ? known.IndexOf(found)
            : throw new ArgumentException($"SecondOrder names no parameter. {GreekNames.Unknown(name, known)}");
        return [.. (names ?? []).Select(Number).Distinct()];
    }

    public SecondOrderRow In(int parameter, Greek first)
    {
        (string name, string? unavailable) = run.Parameters[parameter];
        if (run.Workers.First.Kernel.ChannelVersion == KernelChannel.First)
        {
            return new(name, [], $"its code was compiled by an earlier PayoffDsl. {KernelChannel.Rebuild}");
        }

        if (unavailable is not null || !double.IsFinite(first.Value))
        {
            return new(name, [], "the first-order Greek is unavailable.");
        }

        double small = run.Parameters[parameter].SmallStep;
        if (double.IsNaN(small))
        {
            return new(name, [], "it cannot be moved far enough. List the other parameter in SecondOrder instead.");
        }

        run.Workers.NewKernel().Moved(parameter, 0, out double value);
        double step = Math.Max(OfParameter * Math.Abs(value), Math.Max(NearZero, small));
        double usual = OfDeviation * Math.Sqrt(found.CrudeVariance) / Math.Abs(first.Value);
        step = usual > 0 && usual < step ? usual : step;
        for (int pilot = 0; pilot < MostPilots; pilot++)
        {
            (double cut, bool isSettled) = Judge(Differences(parameter, step, PilotShare), parameter);
            step /= cut;
            if (isSettled && Differences(parameter, step, MainShare) is { } row)
            {
                return new(name, [.. row.Select((each, i) => WithBias(each, Rounding * found.Greeks[i].Value / step))]);
            }
        }

        return new(name, [], "the Greeks are not smooth in it, or it is at the end of its range. Move it a little.");
    }

    private static Greek WithBias((Greek Derivative, Greek Correction) found, double rounding)
    {
        (Greek derivative, (double correction, double noise)) = found;
        double bias = Math.Sqrt(Math.Max(0, (correction * correction) - (noise * noise)));
        return derivative with { StandardError = double.Hypot(derivative.StandardError, double.Hypot(bias, rounding)) };
    }

    /// <summary>Returns what to divide the step by, and whether it will then do.</summary>
    private static (double Cut, bool IsSettled) Judge((Greek Derivative, Greek Correction)[]? pilot, int parameter)
    {
        if (pilot is null || !double.IsFinite(pilot[parameter].Derivative.Value))
        {
            return (DeepestCut, false);
        }

        (Greek derivative, Greek correction) = pilot[parameter];
        double bias = Math.Abs(correction.Value), noise = derivative.StandardError * Math.Sqrt(PilotShare / MainShare);
        if (!(bias > Real * correction.StandardError))
        {
            return (1, true);
        }

        // The bias falls with the square of the step, and the noise of a kink grows with one over its root.
        double cut = Math.Clamp(Math.Pow(bias / noise, 0.4), 1, DeepestCut);
        return (cut, bias < Settled * Math.Abs(derivative.Value) || cut < 2);
    }

    /// <summary>Returns null if the payoff does not allow a step this long.</summary>
    private (Greek Derivative, Greek Correction)[]? Differences(int parameter, double step, double share)
    {
        int count = run.Parameters.Count;
        try
        {
            long samples = Math.Max(FewestSamples, (long)(found.Samples * share));
            PricingRun differences = run.On(() => new DifferenceKernel(run.Workers.NewKernel, parameter, step));
            long before = run.Evaluations;
            Greek[] paths = sample(differences.Unchecked(samples));
            run.Evaluations += (DifferenceKernel.Moves.Length - 1) * (run.Evaluations - before);
            differences.Workers.Release();
            Greek[] whole = [.. paths.Zip(JumpTerms.Estimate(JumpDifferences(parameter, step, share)), Greek.Sum)];
            return [.. whole[..count].Zip(whole[count..])];
        }
        catch (Exception error) when (WideDraws.CanCause(error))
        {
            return null;
        }
    }

    private double[][] JumpDifferences(int parameter, double step, double share)
    {
        int count = run.Parameters.Count;
        double[][] sums = [.. Enumerable.Range(0, JumpTerms.Replicates).Select(_ => new double[2 * count])];
        foreach ((int i, int move) in DifferenceKernel.Moves.Index())
        {
            (double derivative, double correction) = DifferenceKernel.Factors(i, step);
            double[][] replicates = jumps.Sample(kernel => kernel.Moved(parameter, move * step, out _), share);
            foreach ((double[] sum, double[] greeks) in sums.Zip(replicates))
            {
                Vectors.AddScaled(sum, derivative, greeks);
                Vectors.AddScaled(sum.AsSpan(count), correction, greeks);
            }
        }

        return sums;
    }
}
