using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl;

/// <summary>
/// Part of the generator's private channel to the runtime: <see cref="LaneMath"/> at the hardware's own width, for
/// hardware without AVX-512. Most functions fill eight lanes with copies and call the one in <see cref="LaneMath"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class NarrowMath
{
    /// <summary>The number of the hardware's vectors in a group of eight lanes.</summary>
    public static int Parts
    {
        [MethodImpl(Compiled.Within)]
        get => Lanes.Count / Narrow.Count;
    }

    /// <summary>Returns one part of a group, from zero to below <see cref="Parts"/>.</summary>
    [MethodImpl(Compiled.Within)]
    public static ref Narrow Part(ref Lanes group, int part) =>
        ref Unsafe.Add(ref Unsafe.As<Lanes, Narrow>(ref group), part);

    /// <inheritdoc cref="LaneMath.Chain"/>
    [MethodImpl(Compiled.Within)]
    public static Narrow Chain(Narrow adjoint, Narrow factor) =>
        Vector.AndNot(adjoint * factor, Vector.Equals<double>(adjoint, Narrow.Zero));

    /// <inheritdoc cref="LaneMath.Any"/>
    [MethodImpl(Compiled.Within)]
    public static bool Any(Narrow mask) => SignBits(mask) != 0;

    /// <inheritdoc cref="LaneMath.Mask"/>
    [MethodImpl(Compiled.Within)]
    public static Narrow Mask(bool condition) => Vector.AsVectorDouble(Vector.Create(condition ? -1L : 0L));

    /// <inheritdoc cref="LaneMath.Pow"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Narrow Pow(Narrow x, Narrow y) => First(LaneMath.Pow(Repeat(x), Repeat(y)));

    /// <inheritdoc cref="LaneMath.Tanh"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Narrow Tanh(Narrow x) => First(LaneMath.Tanh(Repeat(x)));

    /// <inheritdoc cref="LaneMath.Sin"/>
    public static Narrow Sin(Narrow x) => First(LaneMath.Sin(Repeat(x)));

    /// <inheritdoc cref="LaneMath.Cos"/>
    public static Narrow Cos(Narrow x) => First(LaneMath.Cos(Repeat(x)));

    /// <inheritdoc cref="LaneMath.ToDouble"/>
    [MethodImpl(Compiled.Within)]
    public static Narrow ToDouble(Vector<int> x) =>
        (Vector.AsVectorDouble(Vector.AsVectorUInt64(x) >>> 32) ^ Vector.Create(LaneMath.IntOrigin))
        - Vector.Create(LaneMath.IntOrigin);

    /// <inheritdoc cref="LaneMath.ToInt"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<int> ToInt(Narrow x) => First(LaneMath.ToInt(Repeat(x)));

    /// <inheritdoc cref="LaneMath.Divide"/>
    public static Vector<int> Divide(Vector<int> x, Vector<int> y, Narrow active) =>
        First(LaneMath.Divide(Repeat(x), Repeat(y), Repeat(active)));

    /// <inheritdoc cref="LaneMath.Remainder"/>
    public static Vector<int> Remainder(Vector<int> x, Vector<int> y, Narrow active) => x - (Divide(x, y, active) * y);

    /// <inheritdoc cref="LaneMath.PerLane(Func{double, double}, Lanes)"/>
    public static Narrow PerLane(Func<double, double> function, Narrow x)
    {
        for (int lane = 0; lane < Narrow.Count; lane++)
        {
            x = x.WithElement(lane, function(x[lane]));
        }

        return x;
    }

    /// <inheritdoc cref="LaneMath.PerLane(Func{double, double, double}, Lanes, Lanes)"/>
    public static Narrow PerLane(Func<double, double, double> function, Narrow x, Narrow y)
    {
        for (int lane = 0; lane < Narrow.Count; lane++)
        {
            x = x.WithElement(lane, function(x[lane], y[lane]));
        }

        return x;
    }

    /// <inheritdoc cref="LaneMath.PerLane(Func{int, int, int}, Vector512{int}, Vector512{int})"/>
    public static Vector<int> PerLane(Func<int, int, int> function, Vector<int> x, Vector<int> y) =>
        First(LaneMath.PerLane(function, Repeat(x), Repeat(y)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector512<T> Repeat<T>(Vector<T> x) =>
        Narrow.Count == Vector128<double>.Count ? Vector512.Create(x.AsVector128()) : Vector512.Create(x.AsVector256());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector<T> First<T>(Vector512<T> x) => x.GetLower().AsVector();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsAll(Narrow mask) => SignBits(mask) == (1u << Narrow.Count) - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint SignBits(Narrow mask) =>
        Narrow.Count == Vector128<double>.Count ? mask.AsVector128().ExtractMostSignificantBits()
        : Narrow.Count == Quad.Count ? mask.AsVector256().ExtractMostSignificantBits()
        : (uint)mask.AsVector512().ExtractMostSignificantBits();
}
