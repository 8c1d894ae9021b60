using System.Runtime.CompilerServices;
using PayoffDsl.Kernels;

namespace PayoffDsl.Exercise.Surveys;

/// <summary>Which cash flows a contract has paid beside the proceeds, when it stops at a question.</summary>
[Flags]
internal enum Accrual
{
    /// <summary>Neither of the others, so the contract has to be run to that question to see.</summary>
    Unknown = 0,

    BeforeTheDate = 1,
    ThroughTheDate = 2,

    /// <summary>No path has told them apart.</summary>
    Either = BeforeTheDate | ThroughTheDate,
}

/// <summary>
/// The cash flows of a group that never stops, added up to each date. They give what stopping at every question brings
/// from one run of the contract, which keeps the learning linear in the dates.
/// </summary>
internal sealed class Accruals(ScenarioBuffers scenario)
{
    private readonly Lanes[] before = new Lanes[scenario.Dates.Length + 1];

    /// <summary>Reads them from the discounts' adjoints.</summary>
    [MethodImpl(Compiled.Apart)]
    public void Read()
    {
        Span<Lanes> discounts = scenario.Discounts.Items<Lanes>(), adjoints = scenario.DiscountsBar.Items<Lanes>();
        for (int date = 0; date < discounts.Length; date++)
        {
            before[date + 1] = before[date] + LaneMath.Chain(adjoints[date], discounts[date]);
        }
    }

    /// <summary>Whether they tell what this group has been paid at a question.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Tell(int slot, Accrual accrual) => accrual == Accrual.Either
        ? before[Question.DateOf(slot)] == before[Question.DateOf(slot) + 1]
        : accrual != Accrual.Unknown;

    public ref Lanes At(int slot, Accrual accrual) =>
        ref before[Question.DateOf(slot) + ((accrual & Accrual.BeforeTheDate) != 0 ? 0 : 1)];
}
