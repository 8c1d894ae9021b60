using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using MathNet.Numerics;

namespace PayoffDsl;

public static partial class LaneMath
{
    // Past this a tail is zero, which is slow to reach by multiplying.
    internal const double FarthestNormal = 38.5;

    // A minimax ratio for Cdf(-x) exp(x^2 / 2) up to there, highest power first.
    internal static ReadOnlySpan<double> TailNumerator =>
    [
        1.1680011127000423e-06, 3.234048279744003e-05, 0.00043610165507906715, 0.0037124756614222948,
        0.021843095805389595, 0.09186021508060262, 0.27629173459877604, 0.5757455703631397, 0.7622098343735256, 0.5,
    ];

    internal static ReadOnlySpan<double> TailDenominator =>
    [
        2.927744613926143e-06, 8.106556858935218e-05, 0.0010960724843469417, 0.009386862005164127,
        0.055839811669438855, 0.2394030560101739, 0.7451565983363081, 1.6556323873590217, 2.504421830971414,
        2.322304229549915, 1,
    ];

    /// <summary><see cref="Gaussian.Cdf"/>, within 8 + x^2 ulps of the exact value.</summary>
    [MethodImpl(Compiled.Apart)]
    public static Lanes NormalCdf(Lanes x) =>
        Vector512.Abs(NormalTail(x) - (Vector512.GreaterThan(x, Lanes.Zero) & Lanes.One));

    /// <summary><see cref="Gaussian.Between"/>, as accurate as its two terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes NormalBetween(Lanes low, Lanes high)
    {
        Lanes sign = Vector512.GreaterThan(low + high, Lanes.Zero) & Vector512.Create(-0.0);
        return (NormalCdf(high ^ sign) - NormalCdf(low ^ sign)) ^ sign;
    }

    /// <summary><see cref="Gaussian.Quantile"/>.</summary>
    internal static Lanes NormalQuantile(Lanes chance) => InverseNormal.Of(chance, Lanes.One - chance);

    /// <summary><see cref="Gaussian.Pdf"/>.</summary>
    [MethodImpl(Compiled.Apart)]
    internal static Lanes NormalDensity(Lanes x) => Exp(x * x * -0.5) * Constants.InvSqrt2Pi;

    /// <summary>Replaces each point with the density there.</summary>
    [MethodImpl(Compiled.Apart)]
    internal static void ToNormalDensities(Span<Lanes> points)
    {
        foreach (ref Lanes x in points)
        {
            x = Exp(x * x * -0.5) * Constants.InvSqrt2Pi;
        }
    }

    /// <summary>Returns the chance of a normal draw beyond x, on its side of zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Lanes NormalTail(Lanes x)
    {
        if (!Avx512F.IsSupported)
        {
            return Narrow.Count == Vector256<double>.Count
                ? Join(NarrowMath.NormalTails(x.GetLower().AsVector(), x.GetUpper().AsVector()))
                : Vector512.Create(TailsByQuarters(x.GetLower()), TailsByQuarters(x.GetUpper()));
        }

        Lanes isFar = Vector512.GreaterThan(Vector512.Abs(x), Vector512.Create(FarthestNormal));
        x = Vector512.AndNot(Vector512.Abs(x), isFar);
        Lanes over = Vector512.Create(TailNumerator[0]);
        Lanes under = Horner.Step(Vector512.Create(TailDenominator[0]), x, TailDenominator[1]);
        for (int i = 1; i < TailNumerator.Length; i++)
        {
            (over, under) = (Horner.Step(over, x, TailNumerator[i]), Horner.Step(under, x, TailDenominator[i + 1]));
        }

        return Vector512.AndNot(Exp(x * x * -0.5) * (over / under), isFar);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Join(Twins halves) =>
        Vector512.Create(halves.First.AsVector256(), halves.Second.AsVector256());

    [MethodImpl(Compiled.Apart)]
    private static Vector256<double> TailsByQuarters(Vector256<double> half)
    {
        Twins tails = NarrowMath.NormalTails(half.GetLower().AsVector(), half.GetUpper().AsVector());
        return Vector256.Create(tails.First.AsVector128(), tails.Second.AsVector128());
    }
}
