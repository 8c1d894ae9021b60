using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PayoffDsl.Samples;

namespace PayoffDsl.Benchmarks;

/// <summary>The Asian's value tuned by hand: our exp, fused multiply-adds, no division and no bounds check.</summary>
internal static class HandWrittenAsian
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Evaluate(AsianCall terms, ReadOnlySpan<Lanes> draws, Span<Lanes> values)
    {
        var step = PlainLoops.Step(terms.Rate, terms.Volatility, terms.Expiry / terms.Fixings);
        double discount = Math.Exp(-terms.Rate * terms.Expiry);
        Lanes drift = Vector512.Create(step.Drift), diffusion = Vector512.Create(step.Diffusion);
        Lanes scale = Vector512.Create(discount * terms.Spot / terms.Fixings);
        Lanes strike = Vector512.Create(-discount * terms.Strike);
        ref Lanes normal = ref MemoryMarshal.GetReference(draws);
        foreach (ref Lanes value in values)
        {
            Lanes growth = Lanes.One, sum = Lanes.Zero;
            for (int i = terms.Fixings; i > 0; i--, normal = ref Unsafe.Add(ref normal, 1))
            {
                sum += growth *= LaneMath.Exp(Vector512.MultiplyAddEstimate(diffusion, normal, drift));
            }

            value = Vector512.MaxNative(Vector512.MultiplyAddEstimate(sum, scale, strike), Lanes.Zero);
        }
    }
}
