using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Kernels;

namespace PayoffDsl.Exercise.Rules;

/// <summary>
/// What a rule sees of a path at a question, as one row: the proceeds, what the contract passed, the model's own state
/// and the spots. All of it is of the question's date, or earlier.
/// </summary>
/// <param name="Assets">The number of assets.</param>
/// <param name="Passed">The most numbers that a question passes.</param>
/// <param name="States">Those of the model's states that vary.</param>
/// <param name="Variances">The assets whose variances stand in for states that the model does not set.</param>
/// <param name="SeesRates">Whether the discounts vary. The date's is then seen, and its ratio to the last.</param>
internal sealed record Signals(int Assets, int Passed, int[] States, int[] Variances, bool SeesRates)
{
    // A hedge follows so many of the model's states.
    private const int MostHedgedStates = 2;

    /// <summary>The numbers from the model that are not spots.</summary>
    public int OfModel { get; } = States.Length + Variances.Length + (SeesRates ? 2 : 0);

    public int FirstSpot => 1 + Passed + OfModel;

    public int Width => FirstSpot + Assets;

    public int HedgedStates => Math.Min(States.Length, MostHedgedStates);

    /// <summary>A period has a shock for each of those states, each asset, and the mean of many assets.</summary>
    public int Shocks => HedgedStates + Assets + (Assets > View.MostRanks ? 1 : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(ScenarioBuffers scenario, in Question question, Span<Lanes> passed, Span<Narrow> row)
    {
        row[0] = question.Proceeds & question.Active;
        if (FirstSpot > 1)
        {
            ReadState(scenario, question, passed, row);
        }

        Span<Lanes> spots = scenario.Spots.Items<Lanes>().Slice(question.Date * Assets, Assets);
        for (int asset = 0; asset < spots.Length; asset++)
        {
            row[FirstSpot + asset] = NarrowMath.Part(ref spots[asset], question.Part);
        }
    }

    /// <summary>Writes one path on every lane.</summary>
    public void Read(in Scenario s, int date, double proceeds, ReadOnlySpan<double> passed, Span<Narrow> row)
    {
        int next = 0;
        row[next++] = Vector.Create(proceeds);
        for (int i = 0; i < Passed; i++)
        {
            row[next++] = Vector.Create(i < passed.Length ? passed[i] : 0);
        }

        foreach (int state in States)
        {
            row[next++] = Vector.Create(s.States[(date * ExerciseLimits.States) + state]);
        }

        foreach (int asset in Variances)
        {
            row[next++] = Vector.Create(s.Variance(date, asset));
        }

        if (SeesRates)
        {
            row[next++] = Vector.Create(s.Discount(date) / (date > 0 ? s.Discount(date - 1) : 1));
            row[next++] = Vector.Create(s.Discount(date));
        }

        for (int asset = 0; asset < Assets; asset++)
        {
            row[next++] = Vector.Create(s.Spot(date, asset));
        }
    }

    [MethodImpl(Compiled.Apart)]
    private void ReadState(ScenarioBuffers scenario, in Question question, Span<Lanes> passed, Span<Narrow> row)
    {
        (int next, int date, int part) = (1, question.Date, question.Part);
        Narrow Cell(KernelArray array, int cell) => NarrowMath.Part(ref array.Items<Lanes>()[cell], part);
        for (int i = 0; i < Passed; i++)
        {
            row[next++] = i < passed.Length ? NarrowMath.Part(ref passed[i], part) : Narrow.Zero;
        }

        foreach (int state in States)
        {
            row[next++] = Cell(scenario.States, (date * ExerciseLimits.States) + state);
        }

        foreach (int asset in Variances)
        {
            row[next++] = Cell(scenario.Variances, (date * Assets) + asset);
        }

        if (SeesRates)
        {
            Narrow discount = Cell(scenario.Discounts, date);
            row[next++] = date > 0 ? discount / Cell(scenario.Discounts, date - 1) : discount;
            row[next] = discount;
        }
    }
}
