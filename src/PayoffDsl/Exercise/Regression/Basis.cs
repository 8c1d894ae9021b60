using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl.Exercise.Regression;

/// <summary>
/// Products of powers of some features, the simplest first. Each feature is standardised and squashed into a bounded
/// range, and is held still beyond the paths that were seen, so that no fit runs away in the tails.
/// </summary>
internal sealed class Basis
{
    public const int MostTerms = 128, MostFeatures = 32;

    // In deviations, where the squashing sets in.
    private static readonly double Knee = Tune.Get("KNEE", 2);

    // The terms for one feature, two and so on, and the paths that each term needs.
    private static readonly int[] UsualTerms = [1, (int)Tune.Get("K1", 9), (int)Tune.Get("K2", 28), 50, 70, (int)Tune.Get("K5", 90)];
    private const int PathsPerTerm = 24;

    // As a share of a feature's size, a spread that is rounding.
    private const double Still = 1e-10;

    // So many paths tell the features' spreads.
    private const int RowsForSpreads = 512;

    private readonly Axis[] axes;
    private readonly (int Parent, int Axis)[] products;

    private Basis(Axis[] axes, int terms) => (this.axes, products) = (axes, Products(axes, terms));

    public int Count => 1 + axes.Length + products.Length;

    /// <param name="features">The features of some paths.</param>
    /// <param name="costs">What a power of each feature costs. Cheap ones reach higher powers.</param>
    /// <param name="roots">The roots of the paths' weights.</param>
    /// <param name="paths">About how many paths will be fitted.</param>
    [MethodImpl(Compiled.Apart)]
    public static Basis For(Table features, ReadOnlySpan<double> costs, ReadOnlySpan<Narrow> roots, int paths)
    {
        List<int> rows = new(RowsForSpreads);
        for (int row = 0; row < roots.Length && rows.Count < RowsForSpreads; row++)
        {
            if (roots[row] != Narrow.Zero)
            {
                rows.Add(row);
            }
        }

        List<Axis> axes = [];
        int affordable = Math.Min(MostTerms, paths / PathsPerTerm);
        for (int feature = 0; feature < costs.Length && axes.Count + 1 < affordable; feature++)
        {
            if (Axis.Of(features, feature, costs[feature], roots, rows) is { } axis)
            {
                bool isNew = true;
                foreach (Axis other in axes)
                {
                    isNew = isNew && !axis.Repeats(other, features, roots, rows);
                }

                axes.AddRange(isNew ? [axis] : []);
            }
        }

        int usual = UsualTerms[Math.Min(axes.Count, UsualTerms.Length - 1)];
        return new([.. axes], Math.Min(affordable, usual));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Narrow Sum(ReadOnlySpan<double> coefficients, ReadOnlySpan<Narrow> terms)
    {
        Narrow even = Narrow.Zero, odd = Narrow.Zero;
        for (int i = 0; i < coefficients.Length; i++)
        {
            (even, odd) = (odd, Vector.MultiplyAddEstimate(terms[i], Vector.Create(coefficients[i]), even));
        }

        return even + odd;
    }

    [MethodImpl(Compiled.Apart)]
    public void Expand(ReadOnlySpan<Narrow> features, Span<Narrow> terms)
    {
        terms[0] = Narrow.One;
        int next = 1;
        foreach (ref readonly Axis axis in axes.AsSpan())
        {
            terms[next++] = axis.Squash(features[axis.Feature]);
        }

        foreach ((int parent, int axis) in products)
        {
            terms[next++] = terms[parent] * terms[axis];
        }
    }

    [MethodImpl(Compiled.Apart)]
    [SkipLocalsInit]
    public Narrow Evaluate(ReadOnlySpan<double> coefficients, ReadOnlySpan<Narrow> features)
    {
        if (axes is [var only])
        {
            Narrow x = only.Squash(features[only.Feature]), sum = Narrow.Zero;
            for (int power = coefficients.Length - 1; power >= 0; power--)
            {
                sum = Vector.MultiplyAddEstimate(sum, x, Vector.Create(coefficients[power]));
            }

            return sum;
        }

        Span<Narrow> terms = stackalloc Narrow[MostTerms];
        Expand(features, terms);
        return Sum(coefficients, terms);
    }

    /// <summary>Lists the cheapest terms past the linear ones, each as the product of two earlier terms.</summary>
    private static (int Parent, int Axis)[] Products(Axis[] axes, int terms)
    {
        List<(int, int)> found = [];
        PriorityQueue<(int Parent, int Axis), (double, int)> waiting = new();
        void Offer(int term, int last, double cost)
        {
            for (int axis = axes[last].IsFlag ? last + 1 : last; axis < axes.Length; axis++)
            {
                waiting.Enqueue((term, axis), (cost + axes[axis].Cost, (term * MostFeatures) + axis));
            }
        }

        for (int axis = 0; axis < axes.Length; axis++)
        {
            Offer(1 + axis, axis, axes[axis].Cost);
        }

        while (1 + axes.Length + found.Count < terms && waiting.TryDequeue(out var next, out var rank))
        {
            found.Add((next.Parent, 1 + next.Axis));
            Offer(axes.Length + found.Count, next.Axis, rank.Item1);
        }

        return [.. found];
    }

    private readonly record struct Axis(
        int Feature, double Cost, double Mean, double Scale, double Low, double High, bool IsFlag)
    {
        /// <summary>Returns null for a feature that does not vary.</summary>
        [MethodImpl(Compiled.Apart)]
        public static Axis? Of(Table features, int feature, double cost, ReadOnlySpan<Narrow> roots, List<int> rows)
        {
            Narrow low = Vector.Create(double.MaxValue), high = -low, total = default, sum = default, squares = default;
            foreach (int row in rows)
            {
                Narrow counts = Vector.GreaterThan<double>(roots[row], Narrow.Zero), x = features[row][feature];
                low = Vector.MinNative(low, Vector.ConditionalSelect(counts, x, low));
                high = Vector.MaxNative(high, Vector.ConditionalSelect(counts, x, high));
                (total, sum) = (total + (roots[row] * roots[row]), sum + (roots[row] * roots[row] * (x & counts)));
            }

            (double least, double most, double mean) = (low[0], high[0], Vector.Sum(sum) / Vector.Sum(total));
            for (int lane = 1; lane < Narrow.Count; lane++)
            {
                (least, most) = (Math.Min(least, low[lane]), Math.Max(most, high[lane]));
            }

            Narrow isBetween = Narrow.Zero;
            foreach (int row in rows)
            {
                Narrow counts = Vector.GreaterThan<double>(roots[row], Narrow.Zero), x = features[row][feature];
                Narrow deviation = ((x - Vector.Create(mean)) * roots[row]) & counts;
                squares += deviation * deviation;
                isBetween |= counts & Vector.GreaterThan<double>(x, Vector.Create(least))
                    & Vector.LessThan<double>(x, Vector.Create(most));
            }

            double spread = Math.Sqrt(Vector.Sum(squares) / Vector.Sum(total));
            return spread > Still * Math.Abs(mean) && most > least
                ? new(feature, cost, mean, 1 / (Knee * spread), least, most, !NarrowMath.Any(isBetween))
                : null;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Narrow Squash(Narrow x)
        {
            Narrow u = Standard(Vector.MinNative(Vector.MaxNative(x, Vector.Create(Low)), Vector.Create(High)));
            return u / Vector.SquareRoot(Vector.MultiplyAddEstimate(u, u, Narrow.One));
        }

        /// <summary>Whether it is a straight function of another, as a put's proceeds are of the spot.</summary>
        [MethodImpl(Compiled.Apart)]
        public bool Repeats(Axis other, Table features, ReadOnlySpan<Narrow> roots, List<int> rows)
        {
            const double Same = 1e-6;
            Narrow apart = Narrow.Zero, opposed = Narrow.Zero;
            foreach (int row in rows)
            {
                Narrow counts = Vector.GreaterThan<double>(roots[row], Narrow.Zero);
                Narrow u = Standard(features[row][Feature]), v = other.Standard(features[row][other.Feature]);
                apart = Vector.MaxNative(apart, Vector.Abs(u - v) & counts);
                opposed = Vector.MaxNative(opposed, Vector.Abs(u + v) & counts);
            }

            return Math.Min(Vector.Sum(apart), Vector.Sum(opposed)) < Same;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Narrow Standard(Narrow x) => (x - Vector.Create(Mean)) * Scale;
    }
}
