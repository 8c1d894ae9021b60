using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace PayoffDsl;

public static partial class LaneMath
{
    // Below this, 1 - 2 / (e^2x + 1) loses digits.
    private const double SmallTanh = 0.3;

    // A Chebyshev fit of (tanh(x) / x - 1) / x^2 in x^2, highest power first.
    private static ReadOnlySpan<double> TanhCoefficients =>
    [
        0.0005109249704674158, -0.0014445898532447449, 0.0035912834611108225, -0.008863200177142575,
        0.021869487730074903, -0.053968253959211114, 0.13333333333329464, -0.3333333333333333,
    ];

    /// <summary><see cref="Math.Pow"/>, within 3 (1 + |y ln x|) ulps of the exact value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Pow(Lanes x, Lanes y)
    {
        // Signs, zeros and infinities have rules of their own, and a whole power of a whole number must be exact.
        Lanes exponent = y * Log(x);
        Lanes areWhole = Vector512.Equals(x, Vector512.Floor(x)) & Vector512.Equals(y, Vector512.Floor(y));
        Lanes special = ~Vector512.IsFinite(exponent) | areWhole;
        Lanes power = Vector512.ConditionalSelect(Vector512.Equals(y, Lanes.One), x, Exp(exponent));
        return Any(special) ? Vector512.ConditionalSelect(special, PerLane(Math.Pow, x, y), power) : power;
    }

    /// <summary><see cref="Math.Tanh"/>, within 6 ulps of the exact value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Lanes Tanh(Lanes x)
    {
        Lanes size = Vector512.Abs(x), square = x * x;
        Lanes near = Vector512.MultiplyAddEstimate(Polynomial(square, TanhCoefficients), square * size, size);
        Lanes far = Lanes.One - (Vector512.Create(2.0) / (Exp(size + size) + Lanes.One));
        Lanes isSmall = Vector512.LessThan(size, Vector512.Create(SmallTanh));
        return Vector512.CopySign(Vector512.ConditionalSelect(isSmall, near, far), x);
    }

    /// <summary>Passes an adjoint back through a factor. Zero stays zero even where the factor is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Chain(Lanes adjoint, Lanes factor) => Avx512F.IsSupported
        ? Vector512.ConditionalSelect(Avx512F.CompareNotEqual(adjoint, Lanes.Zero), adjoint * factor, Lanes.Zero)
        : Vector512.AndNot(adjoint * factor, Vector512.Equals(adjoint, Lanes.Zero));

    /// <summary>Applies a function that has no SIMD form to one lane at a time.</summary>
    public static Lanes PerLane(Func<double, double> function, Lanes x)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            x = x.WithElement(lane, function(x[lane]));
        }

        return x;
    }

    /// <summary>Applies a function of two numbers that has no SIMD form to one lane at a time.</summary>
    public static Lanes PerLane(Func<double, double, double> function, Lanes x, Lanes y)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            x = x.WithElement(lane, function(x[lane], y[lane]));
        }

        return x;
    }

    /// <summary>Horner's rule on the even and the odd powers side by side, which halves its latency.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Polynomial(Lanes x, ReadOnlySpan<double> evenCountOfCoefficients)
    {
        Lanes square = x * x;
        Lanes odd = Vector512.Create(evenCountOfCoefficients[0]), even = Vector512.Create(evenCountOfCoefficients[1]);
        for (int i = 2; i < evenCountOfCoefficients.Length - 1; i += 2)
        {
            odd = Vector512.MultiplyAddEstimate(odd, square, Vector512.Create(evenCountOfCoefficients[i]));
            even = Vector512.MultiplyAddEstimate(even, square, Vector512.Create(evenCountOfCoefficients[i + 1]));
        }

        return Vector512.MultiplyAddEstimate(odd, x, even);
    }
}
