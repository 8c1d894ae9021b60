using PayoffDsl.Exercise.Rules;

namespace PayoffDsl.Exercise.Surveys;

/// <summary>What a first look at a contract's questions found.</summary>
/// <param name="Slots">The questions that were asked, in order.</param>
/// <param name="Accruals">For each, what has been paid by then.</param>
/// <param name="Scale">The value that one unit of the proceeds brings, as a notional outside may multiply them.</param>
/// <param name="Signals">What a rule is to see.</param>
/// <param name="UsualSpots">About where each asset starts.</param>
/// <param name="IssuerIsFirst">Whether the issuer is asked before the holder on a date.</param>
internal sealed record Agenda(
    int[] Slots, Accrual[] Accruals, double Scale, Signals Signals, double[] UsualSpots, bool IssuerIsFirst)
{
    /// <summary>Returns a question's place in the order of all that could be asked.</summary>
    public static int Rank(int slot, bool issuerIsFirst) => slot ^ (issuerIsFirst ? 1 : 0);
}
