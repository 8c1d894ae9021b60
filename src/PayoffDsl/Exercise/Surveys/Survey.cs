using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using PayoffDsl.Exercise.Rules;
using PayoffDsl.Kernels;
using PayoffDsl.Sampling;

namespace PayoffDsl.Exercise.Surveys;

/// <summary>Finds a contract's questions on a few paths, and refuses those that no rule could answer.</summary>
internal sealed class Survey(IRehearsal paths, long seed, CancellationToken cancellationToken)
{
    // The first find the questions. Then each is tried on the second number, within limits for them all that keep the
    // time linear in the dates.
    private const int GroupsToFind = 64, GroupsPerQuestion = 2, FewestToTry = 64, MostToTry = 128;

    // Where none of those has any proceeds, so many more are widened, by up to so much more than twice.
    private const int WideGroups = 64;
    private const double Widest = 4;

    // As a share of the amounts, a difference that is rounding.
    private const double Rounding = 1e-11;

    // The variances of so many assets may stand in for a model's state.
    private const int MostVariances = 4;

    private readonly ScenarioBuffers scenario = paths.Scenario;
    private readonly Transcript transcript = new(paths);
    private readonly Accruals accruals = new(paths.Scenario);
    private readonly Hindsight hindsight = new(paths);
    private readonly RandomPoints draws = new(new NormalStream(seed, StreamPurpose.Learning), paths.Dimension);
    private readonly Lanes[] z = new Lanes[paths.Dimension];
    private readonly List<Stop> stops = [];

    public Agenda Run()
    {
        bool[] states = new bool[ExerciseLimits.States], variances = new bool[scenario.Assets], rates = [false];
        for (int group = 0; group < GroupsToFind; group++)
        {
            Take(group);
            NoteWhatVaries(scenario.States, states);
            NoteWhatVaries(scenario.Variances, variances);
            NoteWhatVaries(scenario.Discounts, rates);
        }

        hindsight.Remember();
        int[] slots = Asked();
        int tries = slots.Length == 0 ? 0 : Math.Clamp(GroupsPerQuestion * slots.Length, FewestToTry, MostToTry);
        for (int i = 0; i < tries; i++)
        {
            Take(GroupsToFind + i);
            int slot = slots[slots.Length <= tries ? i % slots.Length : i * (slots.Length - 1) / (tries - 1)];
            TryStopping(slot);
            hindsight.Refuse(transcript, Question.DateOf(slot));
        }

        SeekProceeds(GroupsToFind + tries);
        static int[] Which(bool[] varies) => [.. Enumerable.Range(0, varies.Length).Where(i => varies[i])];
        int[] standIns = paths.IsShipped || states.Contains(true) ? [] : [.. Which(variances).Take(MostVariances)];
        var signals = new Signals(scenario.Assets, transcript.MostPassed, Which(states), standIns, rates[0]);
        double scale = FindScale();
        return new(slots = Asked(), Explain(slots, scale), scale, signals, UsualSpots(), transcript.IssuerIsFirst);
    }

    [MethodImpl(Compiled.Apart)]
    private static void NoteWhatVaries(KernelArray part, bool[] varies)
    {
        Span<Lanes> cells = part.Items<Lanes>();
        for (int cell = 0, kind = 0; cell < cells.Length; cell++, kind = kind + 1 == varies.Length ? 0 : kind + 1)
        {
            varies[kind] |= !cells[cell].Equals(Vector512.Create(cells[cell][0]));
        }
    }

    private int[] Asked() =>
    [
        .. Enumerable.Range(0, transcript.Slots).Select(rank => Agenda.Rank(rank, transcript.IssuerIsFirst))
            .Where(slot => transcript.Site(slot) is not null),
    ];

    private void Take(int group, double width = 1)
    {
        cancellationToken.ThrowIfCancellationRequested();
        draws.Fill(group, 1, z);
        Paths.Scale(z, [Vector512.Create(width)], z);
        paths.Simulate(z);
        NonFinitePayoffException.ThrowIfAny(LaneLayout.Flatten([transcript.Take(differentiates: true)]), z, z.Length);
        accruals.Read();
        scenario.ClearAdjoints();
    }

    private void TryStopping(int slot)
    {
        Lanes value = transcript.StoppingAt(slot);
        NonFinitePayoffException.ThrowIfAny(LaneLayout.Flatten([value]), z, z.Length);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            if (double.IsNegative(transcript.Asked(slot)[lane]))
            {
                stops.Add(new(
                    slot,
                    value[lane],
                    transcript.Proceeds(slot)[lane],
                    accruals.At(slot, Accrual.BeforeTheDate)[lane],
                    accruals.At(slot, Accrual.ThroughTheDate)[lane]));
            }
        }
    }

    /// <summary>
    /// One question's few paths may all have missed its coupon, so a party's questions must all agree.
    /// </summary>
    private Accrual[] Explain(int[] slots, double scale)
    {
        // The last may share its date with the final payment.
        Accrual Of(ExerciseParty party) => stops
            .Where(stop =>
                Question.PartyOf(stop.Slot) == party && Question.DateOf(stop.Slot) < scenario.Dates.Length - 1)
            .Aggregate(Accrual.Either, (agreed, stop) => agreed & stop.Accruals(scale));
        (Accrual holder, Accrual issuer) = (Of(ExerciseParty.Holder), Of(ExerciseParty.Issuer));
        bool isSeen = stops.Exists(stop => stop.Proceeds != 0);
        return Array.ConvertAll(slots, slot => !isSeen || Question.DateOf(slot) == scenario.Dates.Length - 1
            ? Accrual.Unknown
            : Question.PartyOf(slot) == ExerciseParty.Holder ? holder : issuer);
    }

    /// <summary>Widens the draws until some stops bring something, which shows the worth of the proceeds.</summary>
    private void SeekProceeds(int firstGroup)
    {
        for (int i = 0; i < WideGroups && stops.Count(stop => stop.Proceeds != 0) < Lanes.Count; i++)
        {
            try
            {
                Take(firstGroup + i, 2 + (Widest * i / WideGroups));
                foreach (int slot in
                    Asked().Where(slot => (transcript.Proceeds(slot) & transcript.Asked(slot)) != default).Take(1))
                {
                    TryStopping(slot);
                }
            }
            catch (Exception error) when (WideDraws.CanCause(error))
            {
                scenario.ClearAdjoints();
                return;
            }
        }
    }

    private double FindScale()
    {
        List<Stop> paying = stops.FindAll(stop => stop.Proceeds != 0);
        int Explained(double scale) => paying.Count(stop => stop.Accruals(scale) != Accrual.Unknown);
        if (2 * Explained(1) >= paying.Count)
        {
            return 1;
        }

        double[] guesses =
        [
            paying.Select(stop => (stop.Value - stop.Before) / stop.Proceeds).Median(),
            paying.Select(stop => (stop.Value - stop.Through) / stop.Proceeds).Median(),
        ];
        double best = guesses.MaxBy(Explained);
        return 2 * Explained(best) < paying.Count || best == 0 ? 1
            : best > 0 ? best
            : throw new InvalidOperationException(
                $"The contract's value falls as the proceeds at {transcript.Site(paying[0].Slot)} rise. Return the " +
                "value to the holder. For a short position, give the contract a negative weight in a Portfolio.");
    }

    /// <summary>A past date has fixings, which need not be near today's prices.</summary>
    private double[] UsualSpots()
    {
        Array.Clear(z);
        paths.Simulate(z);
        int date = Math.Max(0, Array.FindIndex([.. scenario.Dates.Items<double>()], time => time >= 0));
        Lanes[] spots = [.. scenario.Spots.Items<Lanes>().Slice(date * scenario.Assets, scenario.Assets)];
        return Array.ConvertAll(spots, spot => spot[0]);
    }

    /// <summary>One path that was stopped: its value, and its cash flows before and through that date.</summary>
    private sealed record Stop(int Slot, double Value, double Proceeds, double Before, double Through)
    {
        public Accrual Accruals(double scale)
        {
            double rest = Value - (scale * Proceeds), slack = Rounding * (Math.Abs(Value) + Math.Abs(rest));
            return (Math.Abs(rest - Before) <= slack ? Accrual.BeforeTheDate : 0)
                | (Math.Abs(rest - Through) <= slack ? Accrual.ThroughTheDate : 0);
        }
    }
}
