using System.Runtime.CompilerServices;
using PayoffDsl.Kernels;

namespace PayoffDsl.Exercise.Surveys;

/// <summary>
/// Catches a question that depends on a later date, by giving its paths the futures of others. Unlike a look at the
/// code, that allows a later discount which is known in advance, and sees through any helper.
/// </summary>
internal sealed class Hindsight(IRehearsal paths)
{
    private readonly Transcript spliced = new(paths);
    private readonly Lanes[][] others = Array.ConvertAll(paths.Scenario.Dated, part => new Lanes[part.Length]);

    /// <summary>Keeps the scenario, to be the next group's future.</summary>
    public void Remember() => Swap(-1);

    /// <summary>Throws if the scenario's questions up to a date change with what follows. It spoils that.</summary>
    [MethodImpl(Compiled.Apart)]
    public void Refuse(Transcript own, int date)
    {
        Swap(date);
        spliced.Take();
        for (int slot = 0; slot <= Question.SlotOf(date, ExerciseParty.Issuer); slot++)
        {
            Lanes asked = own.Asked(slot);
            string? what = !Same(asked, spliced.Asked(slot), Lanes.AllBitsSet) ? "Whether the question is asked"
                : !Same(own.Proceeds(slot), spliced.Proceeds(slot), asked) ? "The amount of the proceeds"
                : null;
            for (int i = 0; what is null && i < Math.Min(own.Passed(slot).Length, spliced.Passed(slot).Length); i++)
            {
                what = Same(own.Passed(slot)[i], spliced.Passed(slot)[i], asked) ? null : $"State {i}";
            }

            if (what is not null)
            {
                throw new InvalidOperationException(
                    $"{what} at {own.Site(slot) ?? spliced.Site(slot)} for date {Question.DateOf(slot)} depends on " +
                    "a later date, which nobody could know when choosing. Read only the dates up to its own.");
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Same(Lanes one, Lanes other, Lanes where) => ((one ^ other) & where).AsUInt64() == Bits.Zero;

    [MethodImpl(Compiled.Apart)]
    private void Swap(int date)
    {
        KernelArray[] parts = paths.Scenario.Dated;
        for (int i = 0; i < parts.Length; i++)
        {
            Span<Lanes> own = parts[i].Items<Lanes>(), other = others[i];
            for (int cell = own.Length / paths.Scenario.Dates.Length * (date + 1); cell < own.Length; cell++)
            {
                (own[cell], other[cell]) = (date < 0 ? own[cell] : other[cell], own[cell]);
            }
        }
    }
}
