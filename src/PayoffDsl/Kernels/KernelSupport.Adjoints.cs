using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl;

// The steps of a backward sweep.
public static partial class KernelSupport
{
    /// <summary>Clears the derivatives in the normals that a loop did not reach, if there are any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ClearFrom<T>(Span<T> gradient, int start)
    {
        if (start < gradient.Length)
        {
            gradient[Math.Max(start, 0)..].Clear();
        }
    }

    /// <inheritdoc cref="ClearFrom{T}(Span{T}, int)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ClearFrom(LanePart<Narrow> gradient, int start)
    {
        for (int i = Math.Max(start, 0); i < gradient.Length; i++)
        {
            gradient[i] = Narrow.Zero;
        }
    }

    /// <summary>Passes an adjoint back through a factor. Zero stays zero even where the factor is not finite.</summary>
    public static double Chain(double adjoint, double factor) => adjoint == 0 ? 0 : adjoint * factor;

    /// <summary>As <see cref="Chain"/>, and a zero factor gives zero too.</summary>
    public static double StrictChain(double adjoint, double factor) => factor == 0 ? 0 : Chain(adjoint, factor);

    /// <summary>As <see cref="LaneMath.Chain"/>, and a zero factor gives zero too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes StrictChain(Lanes adjoint, Lanes factor) =>
        Vector512.AndNot(LaneMath.Chain(adjoint, factor), Vector512.Equals(factor, Lanes.Zero));

    /// <inheritdoc cref="StrictChain(Lanes, Lanes)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow StrictChain(Narrow adjoint, Narrow factor) =>
        Vector.AndNot(NarrowMath.Chain(adjoint, factor), Vector.Equals<double>(factor, Narrow.Zero));
}
