using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Exercise.Rules;
using PayoffDsl.Kernels;

namespace PayoffDsl.Exercise.Surveys;

/// <summary>
/// For the period after each question, the mixtures of its normals that move each spot and each state, as the model's
/// generated gradient gives them. Each is standard normal, and independent of all that the question can see.
/// </summary>
internal sealed class Shocks
{
    private readonly Period?[] periods;

    /// <param name="paths">The contract and the model.</param>
    /// <param name="agenda">Its questions.</param>
    /// <param name="arrivals">The date on which each normal shows.</param>
    public Shocks(IRehearsal paths, Agenda agenda, int[] arrivals)
    {
        int dates = paths.Scenario.Dates.Length;
        (Agenda, Arrivals, periods) = (agenda, arrivals, new Period[2 * dates]);
        double[][] gradients = Gradients(paths, agenda.Signals);
        ILookup<int, int> byDate = Enumerable.Range(0, arrivals.Length).ToLookup(normal => arrivals[normal]);
        foreach ((int question, int slot) in agenda.Slots.Index())
        {
            int after = Question.DateOf(slot);
            int through = question + 1 < agenda.Slots.Length ? Question.DateOf(agenda.Slots[question + 1]) : dates - 1;
            int[] own = [.. Enumerable.Range(after + 1, through - after).SelectMany(date => byDate[date])];
            double[][] loadings = Array.ConvertAll(gradients, gradient => Array.ConvertAll(own, i => gradient[i]));
            periods[slot] = new(
                own,
                Array.ConvertAll(loadings, loading => Vectors.Unit(loading) ?? []),
                Array.ConvertAll(loadings, loading => Vectors.Norm(loading)));
        }
    }

    public Agenda Agenda { get; }

    /// <summary>The date on which each normal first shows.</summary>
    public int[] Arrivals { get; }

    /// <summary>Returns about how far each shock moves its state, or the logarithm of its spot.</summary>
    public double[] Sizes(int slot) => periods[slot]!.Sizes;

    public bool AnyAfter(int slot) => periods[slot]!.Normals.Length > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(int slot, Span<Lanes> z, int part, Span<Narrow> shocks)
    {
        (int[] normals, double[][] mixtures, _) = periods[slot]!;
        for (int shock = 0; shock < mixtures.Length; shock++)
        {
            Narrow sum = Narrow.Zero;
            double[] mixture = mixtures[shock];
            for (int i = 0; i < mixture.Length; i++)
            {
                sum = Vector.MultiplyAddEstimate(
                    NarrowMath.Part(ref z[normals[i]], part), Vector.Create(mixture[i]), sum);
            }

            shocks[shock] = sum;
        }
    }

    /// <summary>On the path whose normals are zero, with a lane for each shock.</summary>
    private static double[][] Gradients(IRehearsal paths, Signals signals)
    {
        double[][] gradients = new double[signals.Shocks][];
        Lanes[] z = new Lanes[paths.Dimension], zBar = new Lanes[paths.Dimension];
        for (int first = 0; first < gradients.Length; first += Lanes.Count)
        {
            int count = Math.Min(Lanes.Count, gradients.Length - first);
            paths.Simulate(z);
            for (int lane = 0; lane < count; lane++)
            {
                Seed(paths.Scenario, signals, first + lane, Lanes.Zero.WithElement(lane, 1));
            }

            paths.PullBack(z, zBar);
            for (int lane = 0; lane < count; lane++)
            {
                gradients[first + lane] =
                    Array.ConvertAll(zBar, slope => double.IsFinite(slope[lane]) ? slope[lane] : 0);
            }
        }

        return gradients;
    }

    private static void Seed(ScenarioBuffers scenario, Signals signals, int shock, Lanes lane)
    {
        int asset = shock - signals.HedgedStates;
        for (int date = 0; asset < 0 && date < scenario.Dates.Length; date++)
        {
            scenario.StatesBar.Items<Lanes>()[(date * ExerciseLimits.States) + signals.States[shock]] += lane;
        }

        Span<Lanes> spots = scenario.Spots.Items<Lanes>()[^signals.Assets..];
        for (int each = 0; each < spots.Length; each++)
        {
            if ((each == asset || asset == spots.Length) && spots[each][0] != 0)
            {
                scenario.SpotsBar.Items<Lanes>()[^(spots.Length - each)] += lane / spots[each][0];
            }
        }
    }

    private sealed record Period(int[] Normals, double[][] Mixtures, double[] Sizes);
}
