using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using static PayoffDsl.Simd.Horner;

namespace PayoffDsl.Sampling;

/// <summary>The transform of Box and Muller (1958), from random bits to standard normals.</summary>
internal static class BoxMuller
{
    private const ulong SignBit = 1UL << 63;
    private const ulong ExponentOfOne = 0x3FF0_0000_0000_0000;

    // The cosines of one, three, five and seven thirty-seconds of a turn.
    private const double C1 = 0.9807852804032304, C3 = 0.8314696123025452;
    private const double C5 = 0.5555702330196022, C7 = 0.19509032201612828;

    /// <summary>Writes pairs of vectors of independent normals.</summary>
    /// <param name="radii">The top 52 bits give a radius, which reaches 8.57.</param>
    /// <param name="angles">
    /// The top 52 bits give an angle within an eighth of a turn of zero, and the lowest two add whole quarter turns.
    /// </param>
    /// <param name="pairs">The output, of even length.</param>
    public static void Fill<TSource>(TSource radii, TSource angles, Span<Lanes> pairs)
        where TSource : struct, IBitSource
    {
        // Two short passes keep more vectors in flight than one long chain of dependent steps would. Each makes its
        // bits as it goes, on the ports that its multiplications leave idle.
        WriteLogarithms(radii, pairs);
        Turn(angles, pairs);
    }

    [MethodImpl(Compiled.Apart)]
    private static void WriteLogarithms<TSource>(in TSource start, Span<Lanes> pairs)
        where TSource : struct, IBitSource
    {
        TSource radii = start;
        for (int i = 0; i < pairs.Length - 1; i += 2)
        {
            // The midpoint of one of 2^52 equal cells, so never 0 or 1.
            pairs[i] = LaneMath.LogOfOrdinary(
                FromOneToTwo(radii.Next() >>> 12) - Vector512.Create(1 - (0.5 / (1L << 52))));
        }
    }

    [MethodImpl(Compiled.Apart)]
    private static void Turn<TSource>(in TSource start, Span<Lanes> pairs)
        where TSource : struct, IBitSource
    {
        TSource angles = start;
        for (int i = 0; i < pairs.Length - 1; i += 2)
        {
            Lanes radius = Vector512.Sqrt(pairs[i] * Vector512.Create(-2.0));
            if (Avx512F.IsSupported)
            {
                TurnByTable(radius, angles.Next(), out pairs[i], out pairs[i + 1]);
            }
            else
            {
                TurnByQuadrant(radius, angles.Next(), out pairs[i], out pairs[i + 1]);
            }
        }
    }

    /// <summary>Looks up the nearest of sixteen directions, and turns the little that is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TurnByTable(Lanes radius, Bits bits, out Lanes x, out Lanes y)
    {
        const ulong RestOfAngle = (1UL << 52) - 4;
        Lanes t = FromOneToTwo((bits >>> 10) & Vector512.Create(RestOfAngle)) - Vector512.Create(1.5), w = t * t;

        // Chebyshev fits in w = t^2 of sin(pi t / 8) / t and cos(pi t / 8), for |t| <= 1/2.
        Lanes sine = Step(Vector512.Create(6.114984947804156e-10), w, -2.857514779264285e-07);
        sine = Step(Step(Step(sine, w, 7.782483030805464e-05), w, -0.01009318902353477), w, 0.39269908169872414) * t;
        Lanes cosine = Step(Vector512.Create(1.4011784166879418e-08), w, -5.093619949324044e-06);
        cosine = Step(Step(Step(cosine, w, 0.000990896514945282), w, -0.07710628438350145), w, 1);

        Vector512<long> row = Avx512F.RotateLeft(bits, 2).AsInt64();
        Lanes across = Avx512F.PermuteVar8x64x2(
            Vector512.Create(C3, C1, C1, C3, C5, C7, -C7, -C5),
            row,
            Vector512.Create(-C3, -C1, -C1, -C3, -C5, -C7, C7, C5));
        Lanes up = Avx512F.PermuteVar8x64x2(
            Vector512.Create(-C5, -C7, C7, C5, C3, C1, C1, C3),
            row,
            Vector512.Create(C5, C7, -C7, -C5, -C3, -C1, -C1, -C3));
        x = radius * Avx512F.FusedMultiplySubtract(across, cosine, up * sine);
        y = radius * Avx512F.FusedMultiplyAdd(up, cosine, across * sine);
    }

    /// <summary>Turns by the same angle from the nearest axis, where registers cannot hold a table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TurnByQuadrant(Lanes radius, Bits bits, out Lanes x, out Lanes y)
    {
        Lanes t = FromOneToTwo(bits >>> 12) - Vector512.Create(1.5), w = t * t;

        // Chebyshev fits in w = t^2 of sin(pi t / 2) / t and cos(pi t / 2), for |t| <= 1/2.
        Lanes sine = Step(Vector512.Create(5.633933781537854e-08), w, -3.59864335298231e-06);
        sine = Step(Step(Step(sine, w, 0.0001604411507421909), w, -0.004681754132340976), w, 0.07969262624604301);
        sine = Step(Step(sine, w, -0.6459640975062443), w, 1.5707963267948966) * t;
        Lanes cosine = Step(Vector512.Create(-6.329396344967424e-09), w, 4.710678405505227e-07);
        cosine = Step(Step(cosine, w, -2.5202039028029178e-05), w, 0.0009192602745468447);
        cosine = Step(Step(cosine, w, -0.020863480763340773), w, 0.2536695079010478);
        cosine = Step(Step(cosine, w, -1.2337005501361697), w, 1);

        Lanes isOdd = Vector512.LessThan((bits << 63).AsInt64(), Vector512<long>.Zero).AsDouble();
        radius ^= ((bits << 62) & Vector512.Create(SignBit)).AsDouble();
        x = radius * Vector512.ConditionalSelect(isOdd, -sine, cosine);
        y = radius * Vector512.ConditionalSelect(isOdd, cosine, sine);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes FromOneToTwo(Bits mantissa) => (mantissa | Vector512.Create(ExponentOfOne)).AsDouble();
}
