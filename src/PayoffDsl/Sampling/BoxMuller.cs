using System.Runtime.CompilerServices;

namespace PayoffDsl;

/// <summary>The transform of Box and Muller (1958), from random bits to standard normals.</summary>
internal static class BoxMuller
{
    private const ulong SignBit = 1UL << 63;
    private const ulong ExponentOfOne = 0x3FF0_0000_0000_0000;

    /// <summary>
    /// Replaces each pair of vectors of random bits with two vectors of independent normals. The first of a pair
    /// gives the radius, which reaches 8.57; the second gives the angle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transform(Span<Lanes> pairs)
    {
        for (int i = 0; i + 1 < pairs.Length; i += 2)
        {
            // The midpoint of one of 2^52 equal cells, so never 0 or 1.
            Lanes uniform = FromOneToTwo(pairs[i].AsUInt64()) - Vector512.Create(1 - (0.5 / (1L << 52)));
            pairs[i] = Vector512.Sqrt(LaneMath.Log(uniform) * Vector512.Create(-2.0));
        }

        for (int i = 0; i + 1 < pairs.Length; i += 2)
        {
            // The top 52 bits give an angle within an eighth of a turn of zero, and the lowest two pick the quadrant.
            Vector512<ulong> bits = pairs[i + 1].AsUInt64();
            Lanes quarterTurns = FromOneToTwo(bits) - Vector512.Create(1.5);
            Lanes radius = pairs[i] ^ ((bits << 62) & Vector512.Create(SignBit)).AsDouble();
            Lanes square = quarterTurns * quarterTurns;
            Lanes sine = SineOverAngle(square) * (quarterTurns * radius), cosine = Cosine(square) * radius;
            Lanes swap = Vector512.LessThan((bits << 63).AsInt64(), Vector512<long>.Zero).AsDouble();
            pairs[i] = Vector512.ConditionalSelect(swap, sine, cosine);
            pairs[i + 1] = Vector512.ConditionalSelect(swap, cosine, sine);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes FromOneToTwo(Vector512<ulong> bits) => ((bits >>> 12) | Vector512.Create(ExponentOfOne)).AsDouble();

    // Chebyshev fits in w = t^2 of sin(pi t / 2) / t and cos(pi t / 2), for |t| <= 1/2.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes SineOverAngle(Lanes w)
    {
        Lanes p = Vector512.MultiplyAddEstimate(w, Vector512.Create(5.633933781537854e-08), Vector512.Create(-3.59864335298231e-06));
        p = Vector512.MultiplyAddEstimate(p, w, Vector512.Create(0.0001604411507421909));
        p = Vector512.MultiplyAddEstimate(p, w, Vector512.Create(-0.004681754132340976));
        p = Vector512.MultiplyAddEstimate(p, w, Vector512.Create(0.07969262624604301));
        p = Vector512.MultiplyAddEstimate(p, w, Vector512.Create(-0.6459640975062443));
        return Vector512.MultiplyAddEstimate(p, w, Vector512.Create(1.5707963267948966));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Cosine(Lanes w)
    {
        Lanes p = Vector512.MultiplyAddEstimate(w, Vector512.Create(-6.329396344967424e-09), Vector512.Create(4.710678405505227e-07));
        p = Vector512.MultiplyAddEstimate(p, w, Vector512.Create(-2.5202039028029178e-05));
        p = Vector512.MultiplyAddEstimate(p, w, Vector512.Create(0.0009192602745468447));
        p = Vector512.MultiplyAddEstimate(p, w, Vector512.Create(-0.020863480763340773));
        p = Vector512.MultiplyAddEstimate(p, w, Vector512.Create(0.2536695079010478));
        p = Vector512.MultiplyAddEstimate(p, w, Vector512.Create(-1.2337005501361697));
        return Vector512.MultiplyAddEstimate(p, w, Lanes.One);
    }
}
