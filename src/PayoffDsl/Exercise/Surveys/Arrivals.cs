using System.Runtime.CompilerServices;
using PayoffDsl.Sampling;

namespace PayoffDsl.Exercise.Surveys;

/// <summary>Finds the date on which each normal first shows, whatever order a model takes them in.</summary>
internal static class Arrivals
{
    /// <summary>
    /// That of a normal which was not seen to move the market. It is safe to take it as always known.
    /// </summary>
    public const int FromTheStart = -1;

    // Far enough to set off a rare jump, and a normal that real draws reach.
    private const double Push = 4;

    // A user's model is tried on so many groups.
    private const int GroupsToTry = 256;

    /// <summary>A model whose normals go to other dates on other paths has them all known from the start.</summary>
    public static int[] Of(IRehearsal paths, long seed, CancellationToken cancellationToken)
    {
        int[] found = Probe(paths, cancellationToken);
        return paths.IsShipped ? found
            : HoldOnAllPaths(paths, found, seed) ? AsDrawn(paths, found)
            : Array.ConvertAll(found, _ => FromTheStart);
    }

    /// <summary>
    /// A normal that never shows is a sign of a state that is drawn one step before it acts, as a short rate is.
    /// Whoever chooses may know that state, so each normal then arrives no later than the date for which it is drawn.
    /// </summary>
    private static int[] AsDrawn(IRehearsal paths, int[] arrivals)
    {
        int ofModel = arrivals.Length - paths.Scenario.Normals.Length;
        try
        {
            bool lags = arrivals.AsSpan(0, ofModel).Contains(FromTheStart);
            for (int date = 0, normal = 0; lags && date < paths.Scenario.Dates.Length; date++)
            {
                for (int end = Math.Min(ofModel, paths.NormalsThrough(date)); normal < end; normal++)
                {
                    arrivals[normal] = Math.Min(arrivals[normal], date);
                }
            }

            return arrivals;
        }
        catch (Exception error) when (WideDraws.CanCause(error))
        {
            // The model takes no other dates than its own.
            return Array.ConvertAll(arrivals, date => Math.Max(FromTheStart, date - 1));
        }
    }

    /// <summary>Draws again the normals that come after a date, and looks for a change up to it.</summary>
    private static bool HoldOnAllPaths(IRehearsal paths, int[] arrivals, long seed)
    {
        var draws = new RandomPoints(new NormalStream(seed, StreamPurpose.Learning, 2), arrivals.Length);
        Lanes[] z = new Lanes[arrivals.Length], others = new Lanes[arrivals.Length];
        int dates = paths.Scenario.Dates.Length;
        Lanes[] Past(Lanes[] normals, int date)
        {
            paths.Simulate(normals);
            Lanes[] Of(KernelArray part) => [.. part.Items<Lanes>()[..(part.Length / dates * (date + 1))]];
            return [.. paths.Scenario.Dated.SelectMany(Of)];
        }

        return Enumerable.Range(0, GroupsToTry).All(group =>
        {
            int date = group * dates / GroupsToTry;
            draws.Fill(2 * group, 1, z);
            draws.Fill((2 * group) + 1, 1, others);
            Lanes[] redrawn = [.. z.Select((normal, i) => arrivals[i] > date ? others[i] : normal)];
            return Past(z, date).AsSpan().SequenceEqual(Past(redrawn, date));
        });
    }

    [MethodImpl(Compiled.Apart)]
    private static int[] Probe(IRehearsal paths, CancellationToken cancellationToken)
    {
        var z = new Lanes[paths.Dimension];
        paths.Simulate(z);
        KernelArray[] parts = paths.Scenario.Dated;
        Lanes[][] calm = Array.ConvertAll(parts, part => part.Items<Lanes>().ToArray());
        int dates = paths.Scenario.Dates.Length;
        int[] arrivals = new int[z.Length];
        arrivals.AsSpan().Fill(dates);

        // A pair of lanes pushes one normal each way.
        for (int first = 0; first < z.Length; first += Lanes.Count / 2)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int count = Math.Min(Lanes.Count / 2, z.Length - first);
            for (int i = 0; i < count; i++)
            {
                z[first + i] = Lanes.Zero.WithElement(2 * i, Push).WithElement((2 * i) + 1, -Push);
            }

            paths.Simulate(z);
            z.AsSpan(first, count).Clear();
            for (int part = 0; part < parts.Length; part++)
            {
                Note(parts[part].Items<Lanes>(), calm[part], dates, arrivals.AsSpan(first, count));
            }
        }

        return Array.ConvertAll(arrivals, date => date < dates ? date : FromTheStart);
    }

    [MethodImpl(Compiled.Apart)]
    private static void Note(ReadOnlySpan<Lanes> pushed, ReadOnlySpan<Lanes> calm, int dates, Span<int> arrivals)
    {
        ulong waiting = (1UL << (2 * arrivals.Length)) - 1;
        for (int cell = 0; cell < pushed.Length && waiting != 0; cell++)
        {
            ulong moved = waiting & ~Vector512.Equals(pushed[cell].AsUInt64(), calm[cell].AsUInt64())
                .ExtractMostSignificantBits();
            for (int i = 0; moved != 0; i++, moved >>= 2)
            {
                if ((moved & 3) != 0)
                {
                    arrivals[i] = Math.Min(arrivals[i], cell / (pushed.Length / dates));
                    waiting &= ~(3UL << (2 * i));
                }
            }
        }
    }
}
