using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl.Exercise.Rules;

/// <summary>How one question is answered. Its amounts are as the party sees them, so an issuer's are negated.</summary>
/// <param name="Sign">1 for the holder, and -1 for the issuer.</param>
/// <param name="Floor">The least that going on was seen to bring. Proceeds of no more are never taken.</param>
/// <param name="Ceiling">The most. Greater proceeds always are.</param>
/// <param name="Advantage">Has the sign of what going on brings more. It is null if too few paths came between.</param>
internal sealed record Choice(double Sign, double Floor, double Ceiling, Polynomial? Advantage)
{
    public Hedge? Hedge { get; init; }

    /// <summary>The advantages with a parameter moved either way, and the share of their gap to add.</summary>
    private (Polynomial From, Polynomial To, double Share)? Drift { get; init; }

    public static double SignOf(ExerciseParty party) => party == ExerciseParty.Holder ? 1 : -1;

    /// <summary>Returns the lanes on which stopping could be the better answer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Narrow InTheMoney(Narrow proceeds) => Vector.GreaterThan<double>(proceeds * Sign, Vector.Create(Floor));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Narrow Stops(ReadOnlySpan<Narrow> row, out Narrow advantage)
    {
        Narrow surely = Vector.GreaterThan<double>(row[0] * Sign, Vector.Create(Ceiling));
        advantage = Advantage?.At(row) ?? Narrow.Zero;
        if (Drift is var (from, to, share))
        {
            advantage += (to.At(row) - from.At(row)) * share;
        }

        return surely | (InTheMoney(row[0]) & Vector.LessThan<double>(advantage, Narrow.Zero));
    }

    /// <summary>Returns it moved by a share of the change from one choice to another.</summary>
    public Choice Moved(Choice from, Choice to, double share)
    {
        double Along(double own, double change) => double.IsFinite(change) ? own + (share * change) : own;
        return this with
        {
            Floor = Along(Floor, to.Floor - from.Floor),
            Ceiling = Along(Ceiling, to.Ceiling - from.Ceiling),
            Drift = (Advantage, from.Advantage, to.Advantage) is ({ }, { } first, { } second)
                ? (first, second, share)
                : null,
        };
    }
}
