using PayoffDsl.Kernels;
using PayoffDsl.Sampling;

namespace PayoffDsl.Verification;

/// <summary>
/// The net under the compiler. Before a run, it compares the generated kernel with the user's own method on a few
/// draws, and repeats the kernel's calls of code with no source. It changes nothing that the run computes.
/// </summary>
internal sealed class KernelCheck
{
    // The user's method is some ten times slower than a path of the kernel, so these are a fraction of a per cent.
    private const int SamplesPerDraw = 4096, MostDraws = 256, MostNormals = 1 << 16;

    // As many as find a change on one call in fifty, where the calls themselves cannot be compared.
    private const int DrawsForBlindSpot = 1024;

    // Draws this much wider reach the calls in rare branches.
    private const double Widening = 3, WidestNormal = 8;

    private static readonly TimeSpan Allowance = TimeSpan.FromMilliseconds(5);

    private readonly IPayoff payoff;
    private readonly PayoffKernel kernel;
    private readonly ProbeStream stream;

    private KernelCheck(IPayoff payoff, PayoffKernel kernel, long seed) =>
        (this.payoff, this.kernel, stream) = (payoff, kernel, new(seed, StreamPurpose.KernelCheck));

    /// <summary>Returns false if the kernel threw, and so must not be used again. The run reports that.</summary>
    /// <param name="payoff">The payoff. One written by hand has nothing to check.</param>
    /// <param name="createKernel">Makes the kernel, whose hoisted work is part of the check.</param>
    /// <param name="seed">The run's seed.</param>
    /// <param name="samples">About how long the run is.</param>
    /// <exception cref="InvalidOperationException">The kernel cannot be trusted.</exception>
    public static bool Run(IPayoff payoff, Func<PayoffKernel> createKernel, long seed, long samples)
    {
        if (payoff is not ICompiledPayoff)
        {
            return true;
        }

        using var probe = new StateProbe(samples);
        var check = new KernelCheck(payoff, createKernel(), seed);
        int draws = (int)Math.Min(samples / SamplesPerDraw, MostDraws);
        bool isUsable = check.TryKernel(draws, out Lanes[] z, out double[] values) && check.TryWidened(z);
        if (probe.Culprit is { } culprit)
        {
            throw Disagreements.HiddenState(payoff, culprit);
        }

        isUsable = isUsable && (!probe.HasBlindSpot || check.TryKernel(DrawsForBlindSpot, out z, out values));
        if (isUsable)
        {
            Turns.Take(() => check.Compare(z, values, probe.Called), mayRetry: probe.Called.Count == 0);
        }

        return isUsable;
    }

    private bool TryKernel(int draws, out Lanes[] z, out double[] values)
    {
        int groups = Math.Max(1, Math.Min(draws, MostNormals / Math.Max(1, kernel.Dimension)) / Lanes.Count);
        stream.Fill(0, z = new Lanes[groups * kernel.Dimension]);
        var results = new Lanes[groups];
        bool succeeded = TryKernel(z, results);
        values = LaneLayout.Flatten(results.AsSpan()).ToArray();
        return succeeded;
    }

    private bool TryWidened(Lanes[] z)
    {
        Lanes[] wide = (Lanes[])z.Clone();
        foreach (ref double normal in LaneLayout.Flatten(wide.AsSpan()))
        {
            normal = Math.Clamp(normal * Widening, -WidestNormal, WidestNormal);
        }

        return z.Length == 0 || TryKernel(wide, new Lanes[z.Length / kernel.Dimension]);
    }

    private bool TryKernel(Lanes[] z, Lanes[] values)
    {
        try
        {
            kernel.Evaluate(z, values);
            return true;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return false;
        }
    }

    private void Compare(Lanes[] z, double[] values, List<string> unseen)
    {
        var rounding = new Rounding(payoff, kernel.MayJump, values);
        double[] draw = new double[kernel.Dimension];
        var pace = new Pace(values.Length, Allowance);
        for (int path = 0; pace.AllowsAnother() && !rounding.IsRife; path++)
        {
            LaneLayout.CopyPath(z, path, draw);
            if (OwnValue(draw, values[path]) is not { } own || rounding.Allows(own, values[path]))
            {
                continue;
            }

            // State must be ruled out first, since it would pass for a method that any small change upsets.
            if (!rounding.Repeats(draw, own))
            {
                throw Disagreements.Unrepeatable(payoff, draw, unseen);
            }

            if (!rounding.Explains(draw, own, values[path]))
            {
                throw Disagreements.Values(payoff, draw, own, values[path], unseen);
            }
        }
    }

    private double? OwnValue(double[] draw, double generated)
    {
        try
        {
            return payoff.Evaluate(draw);
        }
        catch (IndexOutOfRangeException)
        {
            // Generated code may skip a read whose value is never used.
            return null;
        }
        catch (Exception error) when (error is not (OutOfMemoryException or OperationCanceledException))
        {
            throw Disagreements.MethodThrew(payoff, draw, generated, error);
        }
    }
}
