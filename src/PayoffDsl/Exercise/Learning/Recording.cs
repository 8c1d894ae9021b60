using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PayoffDsl.Exercise.Regression;
using PayoffDsl.Exercise.Rules;
using PayoffDsl.Exercise.Surveys;
using PayoffDsl.Kernels;
using PayoffDsl.Sampling;

namespace PayoffDsl.Exercise.Learning;

/// <summary>The paths that a rule is learned from, as each question sees them. On none does anybody stop.</summary>
/// <remarks>
/// To reach a rare region, every other group may have wider draws up to some date. From there it goes on as any path
/// would, so it serves for the questions from that date on, and is left out of those before.
/// </remarks>
internal sealed class Recording
{
    private const int GroupsPerBlock = 64;
    private const double Widening = 2.5;

    // Slopes tell a hedge so much that a few paths will do.
    private const int SlopePathsForOne = 4096, SlopePathsForMany = 16384;

    private readonly Agenda agenda;
    private readonly Shocks shocks;

    public Recording(Agenda agenda, Shocks shocks, int paths)
    {
        (this.agenda, this.shocks, Values) = (agenda, shocks, new Narrow[paths / Narrow.Count]);
        int sloped = Math.Min(paths, SlopePaths(Signals)) / Narrow.Count;
        Rows = Array.ConvertAll(agenda.Slots, _ => new Table(Values.Length, Width(Signals)));
        Slopes = Array.ConvertAll(agenda.Slots, _ => new Table(sloped, 2 * Signals.Assets));
        LastSlopes = new Table(sloped, Signals.Assets);
    }

    public Signals Signals => agenda.Signals;

    public bool IsWidened { get; init; }

    /// <summary>
    /// By question: the signals, the shocks of the period after, and last the value if it stops there. That is NaN on a
    /// path that does not ask.
    /// </summary>
    public Table[] Rows { get; }

    /// <summary>The values if nobody stops.</summary>
    public Narrow[] Values { get; }

    /// <summary>
    /// By question, for the first paths, two derivatives in each asset's logarithm: that of what is paid up to its
    /// date, and that of the value if it stops there. Both are for a move that scales the asset on every date.
    /// </summary>
    public Table[] Slopes { get; }

    /// <summary>The same, of the value if nobody stops.</summary>
    public Table LastSlopes { get; }

    /// <summary>Returns the most paths that fit in memory.</summary>
    public static long MostPaths(Agenda agenda)
    {
        Signals signals = agenda.Signals;
        long room = ExerciseLimits.Bytes / sizeof(double) / Math.Max(1, agenda.Slots.Length);
        long withSlopes = room / (Width(signals) + (2 * signals.Assets));
        return Math.Max(withSlopes, (room - (2L * signals.Assets * SlopePaths(signals))) / Width(signals));
    }

    public void Fill(Func<int, IRehearsal> onThread, long seed, Crew crew)
    {
        int groups = Values.Length / NarrowMath.Parts;
        var recorders = new Recorder?[crew.Threads];
        crew.ForEachBlock((groups + GroupsPerBlock - 1) / GroupsPerBlock, (thread, block) =>
        {
            Recorder recorder = recorders[thread] ??= new(this, onThread(thread), seed);
            for (int group = block * GroupsPerBlock; group < Math.Min(groups, (block + 1) * GroupsPerBlock); group++)
            {
                recorder.Record(group);
            }
        });
    }

    /// <summary>Returns those of some numbers, one for each path, that belong to plain draws.</summary>
    public Span<double> OfPlainPaths(Narrow[] rows) => MemoryMarshal.Cast<Narrow, double>(
        (IsWidened ? [.. rows.Where((_, row) => row / NarrowMath.Parts % 2 == 0)] : rows).AsSpan());

    private static int Width(Signals signals) => signals.Width + signals.Shocks + 1;

    private static int SlopePaths(Signals signals) => signals.Width > 2 ? SlopePathsForMany : SlopePathsForOne;

    private sealed class Recorder(Recording whole, IRehearsal paths, long seed)
    {
        private readonly ScenarioBuffers scenario = paths.Scenario;
        private readonly Agenda agenda = whole.agenda;
        private readonly Transcript transcript = new(paths);
        private readonly Accruals accruals = new(paths.Scenario);
        private readonly RandomPoints draws = new(new NormalStream(seed, StreamPurpose.Learning, 1), paths.Dimension);
        private readonly Lanes[] z = new Lanes[paths.Dimension], paid = new Lanes[paths.Scenario.Spots.Length];

        [MethodImpl(Compiled.Apart)]
        public void Record(int group)
        {
            draws.Fill(group, 1, z);
            int from = whole.IsWidened && group % 2 == 1 ? Widen(group / 2) : 0;
            paths.Simulate(z);
            Lanes value = Checked(transcript.Take(differentiates: true));
            int first = group * NarrowMath.Parts;
            for (int part = 0; part < NarrowMath.Parts; part++)
            {
                whole.Values[first + part] = NarrowMath.Part(ref value, part);
            }

            for (int slot = 0; slot < Question.SlotOf(from, ExerciseParty.Holder); slot++)
            {
                transcript.Asked(slot) = Lanes.Zero;
            }

            accruals.Read();
            if (first < whole.LastSlopes.Rows)
            {
                RecordSlopes(first);
            }

            scenario.ClearAdjoints();
            for (int question = 0; question < agenda.Slots.Length; question++)
            {
                Record(question, first);
            }
        }

        /// <summary>Widens the draws up to a question's date, and returns that.</summary>
        private int Widen(int number)
        {
            // The golden ratio spreads any run of groups evenly over the questions.
            const double Stride = 0.6180339887498949;
            int date = Question.DateOf(agenda.Slots[(int)(number * Stride % 1 * agenda.Slots.Length)]);
            foreach ((int normal, int arrival) in whole.shocks.Arrivals.Index())
            {
                z[normal] *= arrival >= 0 && arrival <= date ? Widening : 1;
            }

            return date;
        }

        [MethodImpl(Compiled.Apart)]
        private void Record(int question, int first)
        {
            (int slot, Accrual accrual) = (agenda.Slots[question], agenda.Accruals[question]);
            bool mustRun = !accruals.Tell(slot, accrual);
            Lanes stopped = mustRun ? Checked(transcript.StoppingAt(slot)) : default;
            for (int part = 0; part < NarrowMath.Parts; part++)
            {
                Narrow asked = NarrowMath.Part(ref transcript.Asked(slot), part);
                Narrow proceeds = NarrowMath.Part(ref transcript.Proceeds(slot), part);
                Span<Narrow> row = whole.Rows[question][first + part];
                Question asking = new("", Question.PartyOf(slot), Question.DateOf(slot), part, proceeds, asked);
                agenda.Signals.Read(scenario, asking, transcript.Passed(slot), row);
                whole.shocks.Write(slot, z, part, row[agenda.Signals.Width..]);
                Narrow value = mustRun
                    ? NarrowMath.Part(ref stopped, part)
                    : NarrowMath.Part(ref accruals.At(slot, accrual), part) + (proceeds * agenda.Scale);
                row[^1] = Vector.ConditionalSelect(asked, value, Vector.Create(double.NaN));
            }
        }

        /// <summary>
        /// Takes each date's proceeds to depend on that date's spots alone, which only a hedge relies on.
        /// </summary>
        [MethodImpl(Compiled.Apart)]
        private void RecordSlopes(int first)
        {
            int assets = scenario.Assets;
            Span<Lanes> spots = scenario.Spots.Items<Lanes>(), adjoints = scenario.SpotsBar.Items<Lanes>();
            for (int cell = 0; cell < paid.Length; cell++)
            {
                paid[cell] = (cell < assets ? Lanes.Zero : paid[cell - assets]) + (adjoints[cell] * spots[cell]);
            }

            adjoints.Clear();
            paths.DifferentiateProceeds();
            for (int part = 0; part < NarrowMath.Parts; part++)
            {
                for (int asset = 0; asset < assets; asset++)
                {
                    whole.LastSlopes[first + part][asset] = Finite(NarrowMath.Part(ref paid[^(assets - asset)], part));
                    for (int question = 0; question < agenda.Slots.Length; question++)
                    {
                        int cell = (Question.DateOf(agenda.Slots[question]) * assets) + asset;
                        Span<Narrow> row = whole.Slopes[question][first + part];
                        Narrow own = NarrowMath.Part(ref adjoints[cell], part) * NarrowMath.Part(ref spots[cell], part);
                        row[asset] = Finite(NarrowMath.Part(ref paid[cell], part));
                        row[assets + asset] = row[asset] + Finite(own * agenda.Scale);
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Narrow Finite(Narrow x) => x & Vector.IsFinite(x);

        private Lanes Checked(Lanes value)
        {
            NonFinitePayoffException.ThrowIfAny(LaneLayout.Flatten([value]), z, z.Length);
            return value;
        }
    }
}
