using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Exercise.Regression;

namespace PayoffDsl.Exercise.Rules;

/// <summary>
/// What the shocks of the period after a question are expected to add to the contract's value: its slope times each
/// shock, and its curvature times each square less one. That has a mean of zero whatever was fitted, so taking it off a
/// path's value removes noise and nothing else.
/// </summary>
/// <param name="View">Its features and its shocks.</param>
/// <param name="Basis">Its terms.</param>
/// <param name="Ratios">The coefficients of each slope, and then of each curvature.</param>
/// <param name="Yardstick">What they are multiplied by.</param>
internal sealed record Hedge(View View, Basis Basis, double[][] Ratios, Yardstick Yardstick)
{
    public const int MostShocks = View.MostRanks + 3;

    [MethodImpl(Compiled.Apart)]
    [SkipLocalsInit]
    public Narrow Gain(ReadOnlySpan<Narrow> row, ReadOnlySpan<Narrow> shocks)
    {
        Span<Narrow> features = stackalloc Narrow[Basis.MostFeatures], terms = stackalloc Narrow[Basis.MostTerms];
        Span<Narrow> own = stackalloc Narrow[MostShocks];
        View.Project(row, features);
        View.Carry(row, shocks, own);
        Basis.Expand(features, terms);
        Narrow gain = Narrow.Zero;
        for (int i = 0, count = View.Shocks; i < count; i++)
        {
            gain += (own[i] * Basis.Sum(Ratios[i], terms)) + (Bend(own[i]) * Basis.Sum(Ratios[count + i], terms));
        }

        return gain * Yardstick.At(row[0]);
    }

    /// <summary>A shock is standard normal, or else exactly zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow Bend(Narrow shock) =>
        Vector.AndNot((shock * shock) - Narrow.One, Vector.Equals<double>(shock, Narrow.Zero));
}
