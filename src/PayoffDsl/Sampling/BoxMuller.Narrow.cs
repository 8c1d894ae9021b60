using System.Runtime.CompilerServices;
using static PayoffDsl.Simd.Horner;

namespace PayoffDsl.Sampling;

// The same normals without AVX-512, where registers cannot hold a table. A generator's state takes half of them, so
// the work is cut into three passes, each of which fits in the rest.
internal static partial class BoxMuller
{
    /// <summary>Writes s and e of each uniform number 2^e (1 + s) / (1 - s), with |s| below 0.172.</summary>
    [MethodImpl(Compiled.Apart)]
    private static void StartLogarithms<TSource>(in TSource start, Span<Lanes> pairs)
        where TSource : struct, IBitSource
    {
        const double TwoToThe52 = 1L << 52;
        TSource radii = start;
        for (int i = 0; i < pairs.Length - 1; i += 2)
        {
            Bits bits = Uniform(radii.Next()).AsUInt64();
            Bits biased = (bits + Vector512.Create(ExponentOfOne - NarrowMath.BitsOfSqrtHalf)) >>> 52;
            Lanes mantissa = (bits - (biased << 52) + Vector512.Create(ExponentOfOne)).AsDouble();
            pairs[i] = (mantissa - Lanes.One) / (mantissa + Lanes.One);
            pairs[i + 1] = (biased.AsDouble() | Vector512.Create(TwoToThe52)) - Vector512.Create(TwoToThe52 + 1023);
        }
    }

    /// <summary>Replaces each s and e with the square of the radius, and the bits of its angle.</summary>
    [MethodImpl(Compiled.Apart)]
    private static void FinishLogarithms<TSource>(in TSource start, Span<Lanes> pairs)
        where TSource : struct, IBitSource
    {
        const double LogOfAQuarter = -1.3862943611198906;
        TSource angles = start;
        for (int i = 0; i < pairs.Length - 1; i += 2)
        {
            // A Chebyshev fit in w = s^2 of -2 ln((1 + s) / (1 - s)) / s.
            Lanes s = pairs[i], w = s * s, p = Step(Vector512.Create(-0.2926006272824572), w, -0.3066123461348661);
            p = Step(Step(Step(p, w, -0.36365845027031884), w, -0.4444442134847703), w, -0.5714285725762199);
            p = Step(Step(Step(p, w, -0.7999999999978644), w, -1.333333333333334), w, -4);
            pairs[i] = Vector512.MultiplyAddEstimate(pairs[i + 1], Vector512.Create(LogOfAQuarter), p * s);
            pairs[i + 1] = angles.Next().AsDouble();
        }
    }

    /// <summary>Turns each radius by its angle, from the nearest axis.</summary>
    [MethodImpl(Compiled.Apart)]
    private static void TurnByQuadrant(Span<Lanes> pairs)
    {
        for (int i = 0; i < pairs.Length - 1; i += 2)
        {
            Bits bits = pairs[i + 1].AsUInt64();
            Lanes t = FromOneToTwo(bits >>> 12) - Vector512.Create(1.5), w = t * t;

            // Chebyshev fits in w = t^2 of sin(pi t / 2) / t and cos(pi t / 2), for |t| <= 1/2.
            Lanes sine = Step(Vector512.Create(5.633933781537854e-08), w, -3.59864335298231e-06);
            sine = Step(Step(Step(sine, w, 0.0001604411507421909), w, -0.004681754132340976), w, 0.07969262624604301);
            sine = Step(Step(sine, w, -0.6459640975062443), w, 1.5707963267948966) * t;
            Lanes cosine = Step(Vector512.Create(-6.329396344967424e-09), w, 4.710678405505227e-07);
            cosine = Step(Step(cosine, w, -2.5202039028029178e-05), w, 0.0009192602745468447);
            cosine = Step(Step(cosine, w, -0.020863480763340773), w, 0.2536695079010478);
            cosine = Step(Step(cosine, w, -1.2337005501361697), w, 1);

            Lanes radius = Vector512.Sqrt(pairs[i]) ^ (bits >>> 1 << 63).AsDouble(), oddSign = (bits << 63).AsDouble();
            Lanes isEven = Vector512.Equals(oddSign.AsUInt64(), Bits.Zero).AsDouble();
            pairs[i] = (radius ^ oddSign) * LaneMath.Select(isEven, cosine, sine);
            pairs[i + 1] = radius * LaneMath.Select(isEven, sine, cosine);
        }
    }
}
