using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl.Exercise.Regression;

/// <summary>Products of powers of some features, the simplest first.</summary>
internal sealed class Basis
{
    public const int MostTerms = 128, MostFeatures = 32;

    // The terms for one feature, two and so on, and the paths that each term needs.
    private static readonly int[] UsualTerms = [1, 9, 28, 50, 70, 90];
    private const int PathsPerTerm = 24;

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
        Narrow a = Narrow.Zero, b = Narrow.Zero, c = Narrow.Zero, d = Narrow.Zero;
        int i = 0;
        for (terms = terms[..coefficients.Length]; i + 3 < terms.Length; i += 4)
        {
            ref Narrow term = ref Unsafe.AsRef(in terms[i]);
            ref double by = ref Unsafe.AsRef(in coefficients[i]);
            a = Vector.MultiplyAddEstimate(term, Vector.Create(by), a);
            b = Vector.MultiplyAddEstimate(Unsafe.Add(ref term, 1), Vector.Create(Unsafe.Add(ref by, 1)), b);
            c = Vector.MultiplyAddEstimate(Unsafe.Add(ref term, 2), Vector.Create(Unsafe.Add(ref by, 2)), c);
            d = Vector.MultiplyAddEstimate(Unsafe.Add(ref term, 3), Vector.Create(Unsafe.Add(ref by, 3)), d);
        }

        for (; i < terms.Length; i++)
        {
            a = Vector.MultiplyAddEstimate(terms[i], Vector.Create(coefficients[i]), a);
        }

        return a + b + (c + d);
    }

    [MethodImpl(Compiled.Apart)]
    public void Expand(ReadOnlySpan<Narrow> features, Span<Narrow> terms)
    {
        terms[0] = Narrow.One;
        if (axes.Length == 1)
        {
            ref readonly Axis only = ref axes[0];
            // The powers stay in a register.
            Narrow x = only.Squash(features[only.Feature]), power = Narrow.One;
            foreach (ref Narrow term in terms[1..Count])
            {
                term = power *= x;
            }

            return;
        }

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
        if (axes.Length == 1)
        {
            ref readonly Axis only = ref axes[0];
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
}
