using System.Runtime.CompilerServices;

namespace PayoffDsl.Markets.Numbers;

/// <summary>Carries derivatives back through a fit, whose own are the same for every path and every contract.</summary>
/// <param name="slopes">For each piece, its slope's derivatives in what the fit is given.</param>
/// <param name="forwards">For each map, its log forward's derivatives in the market's numbers.</param>
/// <param name="given">The same for each of what the fit is given.</param>
internal sealed class Chain(double[][] slopes, (int, double)[][] forwards, (int Number, double Slope)[][] given)
{
    private readonly (int Number, double Slope)[][] ofSlopes = Compose(slopes, given);

    public static (int Number, double Slope)[] Sparse(double[] row) => [.. row.Index().Where(each => each.Item != 0)];

    public void PullBack(ReadOnlySpan<Lanes> slopesBar, ReadOnlySpan<Lanes> forwardsBar, Span<Lanes> numbersBar)
    {
        Add(slopesBar, ofSlopes, numbersBar);
        Add(forwardsBar, forwards, numbersBar);
    }

    private static (int, double)[][] Compose(double[][] outer, (int Number, double Slope)[][] inner)
    {
        int numbers = 1 + inner.SelectMany(terms => terms).Max(term => term.Number);
        return Array.ConvertAll(outer, row =>
        {
            double[] sums = new double[numbers];
            foreach ((double factor, (int Number, double Slope)[] terms) in row.Zip(inner))
            {
                Array.ForEach(factor == 0 ? [] : terms, term => sums[term.Number] += factor * term.Slope);
            }

            return Sparse(sums);
        });
    }

    [MethodImpl(Compiled.Apart)]
    private static void Add(ReadOnlySpan<Lanes> adjoints, ReadOnlySpan<(int, double)[]> rows, Span<Lanes> numbersBar)
    {
        for (int row = 0; row < adjoints.Length; row++)
        {
            Lanes adjoint = adjoints[row];
            foreach ((int number, double slope) in adjoint == Lanes.Zero ? [] : rows[row])
            {
                numbersBar[number] += adjoint * slope;
            }
        }
    }
}
