using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PayoffDsl.Exercise.Regression;
using PayoffDsl.Exercise.Rules;
using PayoffDsl.Exercise.Surveys;
using PayoffDsl.Kernels;
using PayoffDsl.Sampling;

namespace PayoffDsl.Exercise.Learning;

/// <summary>Works back through the questions, and fits each one's choice to what the later choices bring.</summary>
internal sealed class Induction
{
    /// <summary>On fewer paths than this, going on is the safer answer.</summary>
    public const int FewestToFit = 24;

    // A fit must show that its stops gain so many errors: the first unless a later question's did, and else the second
    // unless it has plenty of paths. A right that is never worth using then stays unused.
    private const double ClearAlone = 3, ClearInARun = 1;
    private const int Plenty = 1024;

    // The views are compared at about so many of the questions.
    private const int Comparisons = 16;

    private readonly Agenda agenda;
    private readonly Recording recording;
    private readonly Shocks shocks;
    private readonly Crew crew;
    private readonly View[] views;
    private readonly HedgeFit hedges;
    private readonly AdvantageFit advantages;

    // For each path under the later choices: its value, that less its hedges, and the question that it stops at.
    private readonly Narrow[] values, hedged, stops;

    // What the rough fits would have cost it, and what it gets from going on at the present question.
    private readonly Narrow[] regrets, going;
    private readonly Table slopes;
    private readonly bool[] gainsLater = new bool[2];
    private int view;
    private Yardstick yardstick;

    public Induction(Agenda agenda, Recording recording, Shocks shocks, Crew crew)
    {
        (this.agenda, this.recording, this.shocks, this.crew) = (agenda, recording, shocks, crew);
        int rows = recording.Values.Length, sloped = recording.LastSlopes.Rows;
        views = View.All(agenda.Signals, agenda.UsualSpots);
        (hedges, advantages) = (new(agenda.Signals, sloped, crew), new(agenda.Signals, rows, crew));
        (values, hedged) = (recording.Values, [.. recording.Values]);
        (stops, regrets, going) = (new Narrow[rows], new Narrow[rows], new Narrow[sloped]);
        slopes = new Table(sloped, agenda.Signals.Shocks);
        stops.AsSpan().Fill(-Narrow.One);
    }

    /// <param name="slots">How many questions the contract could ask.</param>
    public Lesson Run(int slots)
    {
        var choices = new Choice?[slots];
        for (int question = agenda.Slots.Length - 1; question >= 0; question--)
        {
            Choice choice = choices[agenda.Slots[question]] = Choose(question);
            crew.ForEachChunk(values.Length, (_, first, end) => Apply(choice, question, first, end));
        }

        return new Lesson(
            new Rule(agenda.Signals, choices),
            shocks,
            Moments.Of(Plain(values)),
            Moments.Of(Plain(hedged)),
            CountStops(),
            Moments.Of(Plain(regrets)).Mean)
        {
            Paths = values.Length * Narrow.Count,
            Unusual = Amounts.Unusual(MemoryMarshal.Cast<Narrow, double>(values.AsSpan())),
        };
    }

    private Span<double> Plain(Narrow[] rows) => recording.OfPlainPaths(rows);

    private int[] CountStops()
    {
        int[] counts = new int[agenda.Slots.Length + 1];
        foreach (double question in Plain(stops))
        {
            counts[(int)question + 1]++;
        }

        return counts[1..];
    }

    private Choice Choose(int question)
    {
        Table rows = recording.Rows[question];
        double sign = Choice.SignOf(Question.PartyOf(agenda.Slots[question]));
        (double floor, double ceiling) = Amounts.Range(rows, values, sign, agenda.Scale);
        yardstick = Yardstick.For(Amounts.MeanProceeds(rows, going.Length));
        Hedge? hedge = null;
        if (shocks.AnyAfter(agenda.Slots[question]) && ceiling > floor)
        {
            ReadSlopes(question);
            hedge = hedges.Fit(views[view], rows, going, slopes, yardstick);
        }

        var counts = new (int Between, int Above)[Crew.Chunks(values.Length)];
        var choice = new Choice(sign, floor, ceiling, null) { Hedge = hedge };
        crew.ForEachChunk(values.Length, (chunk, first, end) => counts[chunk] = Target(choice, rows, first, end));
        (int between, int above) =
            counts.Aggregate((sum, more) => (sum.Between + more.Between, sum.Above + more.Above));

        // That going on never paid much on a few paths is no proof, unless nothing comes after.
        bool isLast = question == agenda.Slots.Length - 1;
        choice = isLast || above >= FewestToFit ? choice : choice with { Ceiling = double.PositiveInfinity };
        if (between < FewestToFit)
        {
            return choice;
        }

        bool compares = (agenda.Slots.Length - 1 - question) % (1 + (agenda.Slots.Length / Comparisons)) <= 0;
        Polynomial advantage = advantages.Fit(compares ? views : [views[view]], rows, between);
        view = Array.IndexOf(views, advantage.View);
        ref bool gains = ref gainsLater[(int)Question.PartyOf(agenda.Slots[question])];
        bool isKept = (gains && between >= Plenty) || advantages.Gain(advantage) > (gains ? ClearInARun : ClearAlone);
        gains |= isKept;
        return isKept ? choice with { Advantage = advantage } : choice;
    }

    [MethodImpl(Compiled.Apart)]
    private void ReadSlopes(int question)
    {
        (int states, int assets) = (agenda.Signals.HedgedStates, agenda.Signals.Assets);
        double[] sizes = shocks.Sizes(agenda.Slots[question]);
        for (int row = 0; row < going.Length; row++)
        {
            Span<Narrow> given = recording.Rows[question][row], inShocks = slopes[row];
            Span<Narrow> whole = recording.LastSlopes[row], paid = recording.Slopes[question][row];
            Narrow inverse = Narrow.One / yardstick.At(given[0]);
            going[row] = (hedged[row] - given[^1] + (given[0] * agenda.Scale)) * inverse;
            inShocks.Clear();
            for (int asset = 0; asset < assets; asset++)
            {
                Narrow slope = (whole[asset] - paid[asset]) * sizes[states + asset] * inverse;
                inShocks[states + asset] = slope;
                inShocks[^1] += inShocks.Length > states + assets ? slope : Narrow.Zero;
            }
        }
    }

    /// <summary>Hedges the period, sets what is to be fitted, and counts the paths by their proceeds.</summary>
    [MethodImpl(Compiled.Apart)]
    private (int Between, int Above) Target(Choice choice, Table rows, int first, int end)
    {
        Narrow between = Narrow.Zero, above = Narrow.Zero;
        for (int row = first; row < end; row++)
        {
            Span<Narrow> given = rows[row];
            Narrow asked = Vector.IsFinite(given[^1]);
            if (choice.Hedge is { } hedge && NarrowMath.Any(asked))
            {
                hedged[row] -= hedge.Gain(given, given[agenda.Signals.Width..]) & asked;
            }

            Narrow isAbove = Vector.GreaterThan<double>(given[0] * choice.Sign, Vector.Create(choice.Ceiling));
            above += asked & isAbove & Narrow.One;
            between += advantages.Counted[row] =
                Vector.AndNot(asked & choice.InTheMoney(given[0]), isAbove) & Narrow.One;
            advantages.Targets[row] = (hedged[row] - given[^1]) * choice.Sign / yardstick.At(given[0]);
        }

        return ((int)Vector.Sum(between), (int)Vector.Sum(above));
    }

    [MethodImpl(Compiled.Apart)]
    private void Apply(Choice choice, int question, int first, int end)
    {
        int assets = agenda.Signals.Assets;
        for (int row = first; row < end; row++)
        {
            Span<Narrow> given = recording.Rows[question][row];
            Narrow open = Vector.IsFinite(given[^1]) & choice.InTheMoney(given[0]);
            if (!NarrowMath.Any(open))
            {
                continue;
            }

            Narrow stop = open & choice.Stops(given, out Narrow advantage);
            values[row] = Vector.ConditionalSelect(stop, given[^1], values[row]);
            hedged[row] = Vector.ConditionalSelect(stop, given[^1], hedged[row]);
            stops[row] = Vector.ConditionalSelect(stop, Vector.Create((double)question), stops[row]);
            Narrow differs = Vector.LessThan<double>(advantage * advantages.Rough[row], Narrow.Zero);
            Narrow regret = (Vector.Abs(advantage) & differs) * advantages.Counted[row] * yardstick.At(given[0]);
            regrets[row] = Vector.AndNot(regrets[row], stop) + regret;
            for (int asset = 0; row < going.Length && asset < assets; asset++)
            {
                ref Narrow slope = ref recording.LastSlopes[row][asset];
                slope = Vector.ConditionalSelect(stop, recording.Slopes[question][row][assets + asset], slope);
            }
        }
    }
}
