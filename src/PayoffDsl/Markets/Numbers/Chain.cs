using System.Runtime.CompilerServices;

namespace PayoffDsl.Markets.Numbers;

/// <summary>Carries derivatives back through a fit, whose own are the same for every path and every contract.</summary>
/// <param name="slopes">For each piece, its slope's derivatives in what the fit is given.</param>
/// <param name="given">
/// For each of those, its derivatives in the market's numbers. The forwards are from the second on.
/// </param>
internal sealed class Chain(double[][] slopes, (int Number, double Slope)[][] given)
{
    private readonly (int Number, double Slope)[][] ofSlopes = Array.ConvertAll(slopes, row =>
    {
        double[] sums = new double[1 + given.SelectMany(terms => terms).Max(term => term.Number)];
        foreach ((double factor, (int Number, double Slope)[] terms) in row.Zip(given))
        {
            Array.ForEach(factor == 0 ? [] : terms, term => sums[term.Number] += factor * term.Slope);
        }

        return Sparse(sums);
    });

    public static (int Number, double Slope)[] Sparse(double[] row) => [.. row.Index().Where(each => each.Item != 0)];

    public void PullBack(ReadOnlySpan<Lanes> slopesBar, ReadOnlySpan<Lanes> forwardsBar, Span<Lanes> numbersBar)
    {
        Add(slopesBar, ofSlopes, numbersBar);
        Add(forwardsBar, given.AsSpan(1), numbersBar);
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
