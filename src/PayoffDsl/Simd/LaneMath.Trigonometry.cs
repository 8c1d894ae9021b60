using System.Runtime.CompilerServices;

namespace PayoffDsl;

// The framework's vector sine picks its algorithm by looking at all lanes, so a path's last digit would depend on its
// neighbours.
public static partial class LaneMath
{
    // Below this, a whole number of quarter turns times each of their parts but the last is exact.
    private const double LargestReducedAngle = 1 << 20;

    private static ReadOnlySpan<double> QuarterTurnParts =>
        [1.5707963267341256, 6.077100506303966e-11, 2.0222662487111665e-21, 8.4784276603689e-32];

    // Chebyshev fits in r^2 of (sin r / r - 1) / r^2 and (cos r - 1) / r^2, for |r| <= pi / 4, highest power first.
    private static ReadOnlySpan<double> SineCoefficients =>
    [
        1.5915309183057952e-10, -2.5051092308431318e-08, 2.7557315910939e-06,
        -0.00019841269836385435, 0.0083333333333307, -0.16666666666666666,
    ];

    private static ReadOnlySpan<double> CosineCoefficients =>
    [
        4.7403180781434885e-14, -1.1470345699293965e-11, 2.087675485997483e-09, -2.7557319217711677e-07,
        2.4801587301577256e-05, -0.001388888888888888, 0.041666666666666664, -0.5,
    ];

    /// <summary><see cref="Math.Sin"/>, within 3 ulps of it.</summary>
    public static Lanes Sin(Lanes x) =>
        Vector512.ConditionalSelect(Vector512.Equals(x, Lanes.Zero), x, ShiftedSine(x, 0, Math.Sin));

    /// <summary><see cref="Math.Cos"/>, within 3 ulps of it.</summary>
    public static Lanes Cos(Lanes x) => ShiftedSine(x, 1, Math.Cos);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes ShiftedSine(Lanes x, long quarterTurns, Func<double, double> scalar)
    {
        Lanes shifted = (x * (2 / Math.PI)) + Vector512.Create(IntegerShift);
        Lanes turns = shifted - Vector512.Create(IntegerShift), r = x;
        foreach (double part in QuarterTurnParts)
        {
            r -= turns * part;
        }

        Lanes square = r * r;
        Vector512<long> quadrant = shifted.AsInt64() + Vector512.Create(quarterTurns);
        Lanes value = Vector512.ConditionalSelect(
            Vector512.Equals(quadrant & Vector512<long>.One, Vector512<long>.Zero).AsDouble(),
            Vector512.MultiplyAddEstimate(Polynomial(square, SineCoefficients), square * r, r),
            Vector512.MultiplyAddEstimate(Polynomial(square, CosineCoefficients), square, Lanes.One));
        value ^= (quadrant >>> 1 << 63).AsDouble();

        Lanes isFar = ~Vector512.LessThan(Vector512.Abs(x), Vector512.Create(LargestReducedAngle));
        return Any(isFar) ? Vector512.ConditionalSelect(isFar, PerLane(scalar, x), value) : value;
    }
}
