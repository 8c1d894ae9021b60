using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl.Exercise.Rules;

/// <summary>
/// What a path's amounts are divided by before they are fitted. It is about 1, but grows with proceeds that are far
/// above the usual, as a call's may be. Their values would outgrow any bounded fit, and their noise would rule it.
/// </summary>
/// <param name="PerUnit">One over the proceeds at which it starts to grow.</param>
internal readonly record struct Yardstick(double PerUnit)
{
    // In means of the proceeds that are not zero.
    private const double Large = 2;

    public static Yardstick For(double meanProceeds) => new(meanProceeds > 0 ? 1 / (Large * meanProceeds) : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Narrow At(Narrow proceeds)
    {
        Narrow size = proceeds * PerUnit;
        return Vector.SquareRoot(Vector.MultiplyAddEstimate(size, size, Narrow.One));
    }
}
