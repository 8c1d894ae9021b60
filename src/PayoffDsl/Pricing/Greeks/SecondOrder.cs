using PayoffDsl.Conditioning;
using PayoffDsl.Kernels;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Greeks;

/// <summary>
/// Differentiates the Greeks in a parameter, by differences of unbiased estimates on common draws and lines.
/// </summary>
/// <remarks>
/// A correction removes the bias that grows with the square of the step. What it removed is far more than what is left,
/// and is put in the error bar. A pilot shortens the step until that is about as small as the noise.
/// </remarks>
/// <param name="run">The run, on the kernels that it sampled.</param>
/// <param name="found">What it found.</param>
/// <param name="jumps">Its lines.</param>
/// <param name="sample">Takes the Greeks of a run by its plan.</param>
internal sealed class SecondOrder(PricingRun run, Summary found, JumpTerms jumps, Func<PricingRun, Greek[]> sample)
{
    // Two kernels on a quarter of the samples cost half of what the first order did. The four of a pilot, or of the
    // corrections, which are far less noisy, cost an eighth.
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
            Greek[][]? trial = Differences(parameter, step, Stencil.Extrapolated, PilotShare, isApart: false);
            (double cut, bool isSettled) = trial is null
                ? (DeepestCut, false)
                : Judge(trial[0][parameter], trial[1][parameter]);
            step /= cut;
            if (isSettled && Row(parameter, step) is { } row)
            {
                return new(name, row);
            }
        }

        return new(name, [], "the Greeks are not smooth in it, or it is at the end of its range. Move it a little.");
    }

    private static Greek Corrected(Greek central, Greek correction, double rounding)
    {
        (Greek sum, (double size, double noise)) = (Greek.Sum(central, correction), correction);
        double bias = Math.Sqrt(Math.Max(0, (size * size) - (noise * noise)));
        return sum with { StandardError = double.Hypot(sum.StandardError, double.Hypot(bias, rounding)) };
    }

    /// <summary>Given what a pilot found, returns what to divide the step by, and whether it will then do.</summary>
    private static (double Cut, bool IsSettled) Judge(Greek derivative, Greek correction)
    {
        if (!double.IsFinite(derivative.Value))
        {
            return (DeepestCut, false);
        }

        double bias = Math.Abs(correction.Value), noise = derivative.StandardError * Math.Sqrt(PilotShare / MainShare);
        if (!(bias > Real * correction.StandardError))
        {
            return (1, true);
        }

        // The bias falls with the square of the step, and the noise of a kink grows with one over its root.
        double cut = Math.Clamp(Math.Pow(bias / noise, 0.4), 1, DeepestCut);
        return (cut, bias < Settled * Math.Abs(derivative.Value) || cut < 2);
    }

    /// <summary>Returns the central differences with their corrections, or null if the step is too long.</summary>
    private Greek[]? Row(int parameter, double step)
    {
        // The pilot's corrections chose the step, so they would be biased. These have draws of their own.
        Greek[]? Corrections(double share) =>
            Differences(parameter, step, Stencil.Extrapolated, share, isApart: true)?[1];
        if (Differences(parameter, step, Stencil.Central, MainShare, isApart: false) is not [var central]
            || Corrections(PilotShare) is not { } corrections)
        {
            return null;
        }

        // Where Sobol points gain much from their number, so few would make most of the error.
        if (corrections[parameter].StandardError > central[parameter].StandardError)
        {
            corrections = Corrections(MainShare / 2) ?? corrections;
        }

        Greek Whole(Greek each, int i) => Corrected(each, corrections[i], Rounding * found.Greeks[i].Value / step);
        return [.. central.Select(Whole)];
    }

    /// <summary>Returns a row for each difference, or null if the payoff does not allow a step this long.</summary>
    private Greek[][]? Differences(int parameter, double step, Stencil stencil, double share, bool isApart)
    {
        try
        {
            long samples = Math.Max(FewestSamples, (long)(found.Samples * share)), before = run.Evaluations;
            PricingRun differences =
                run.On(() => new DifferenceKernel(run.Workers.NewKernel, parameter, stencil, step));
            Greek[] paths = sample(differences.Unchecked(samples, isApart));
            run.Evaluations += (stencil.Moves.Length - 1) * (run.Evaluations - before);
            differences.Workers.Release();

            double[][]? sums = null;
            foreach ((int i, int move) in stencil.Moves.Index())
            {
                double[][] each = jumps.Sample(
                    kernel => kernel.Moved(parameter, move * step, out _), share, isRough: share < MainShare, isApart);
                sums ??= Array.ConvertAll(each, _ => new double[paths.Length]);
                foreach ((double[] greeks, double[] sum) in each.Zip(sums))
                {
                    stencil.Add(i, step, greeks, sum);
                }
            }

            return [.. paths.Zip(JumpTerms.Estimate(sums!), Greek.Sum).Chunk(run.Parameters.Count)];
        }
        catch (Exception error) when (WideDraws.CanCause(error))
        {
            return null;
        }
    }
}
