using System.Runtime.CompilerServices;

namespace PayoffDsl.Annealing.Charts;

/// <summary>The matrix exponential by scaling and squaring, with the whole of its tangent map in O(N^3).</summary>
internal sealed class ExponentialChart(int size) : Chart
{
    // At this norm, twelve terms give the exponential to rounding, and three give the tangent map to 5e-8.
    private const double ScaledNorm = 0.3;
    private const int Degree = 12;
    private const int TangentTerms = 3;

    // The first four powers of the point, and exp(X), exp(2X), exp(4X)... for the scaled point X.
    private readonly SquareMatrix[] powers = [new(size), new(size), new(size), new(size)];
    private readonly List<SquareMatrix> squares = [new(size)];
    private readonly SquareMatrix product = new(size);
    private readonly SquareMatrix sum = new(size);
    private readonly SquareMatrix bracket = new(size);
    private int halvings;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override SquareMatrix Map(SquareMatrix point)
    {
        powers[0].Set(1, point);
        for (int i = 1; i < powers.Length; i++)
        {
            powers[i].SetProduct(powers[i - 1], point);
        }

        // A skew matrix has each singular value twice, so this bounds the largest from above.
        double norm = Math.Sqrt(Math.Sqrt(Math.Sqrt(powers[3].SumOfSquares() / 2)));
        halvings = norm > ScaledNorm ? Math.ILogB(norm / ScaledNorm) + 1 : 1;
        SumTaylorSeries(Math.ScaleB(1, -halvings), squares[0]);
        for (int i = 0; i < halvings; i++)
        {
            if (squares.Count == i + 1)
            {
                squares.Add(new SquareMatrix(size));
            }

            squares[i + 1].SetProduct(squares[i], squares[i]);
        }

        return squares[halvings];
    }

    /// <summary>Averages <c>exp(-sY) W exp(sY)</c> over s from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void PullBack(SquareMatrix gradient)
    {
        // Around its midpoint, the average over a stretch of 2X is the series of (ad X)^2j W / (2j + 1)!.
        double scale = Math.ScaleB(1, -halvings);
        sum.Set(1, gradient);
        for (int j = TangentTerms; j > 0; j--)
        {
            SetBracket(bracket, sum);
            SetBracket(sum, bracket);
            sum.Set(scale * scale / (2 * j * ((2 * j) + 1)), sum);
            sum.Add(1, gradient);
        }

        product.SetProduct(sum, squares[0]);
        sum.SetTransposedProduct(squares[0], product);

        // Each further squaring doubles the stretch: its second half is its first, conjugated.
        for (int i = 1; i < halvings; i++)
        {
            product.SetProduct(sum, squares[i]);
            gradient.SetTransposedProduct(squares[i], product);
            sum.Add(1, gradient);
        }

        gradient.Set(2 * scale, sum);
    }

    // YW - WY. The second product is the transpose of the first, but multiplying again is quicker than transposing.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetBracket(SquareMatrix result, SquareMatrix skew)
    {
        result.SetProduct(powers[0], skew);
        product.SetProduct(skew, powers[0]);
        result.Add(-1, product);
    }

    /// <summary>
    /// Horner's rule in the fourth power (Paterson and Stockmeyer, 1973), which takes two more products.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SumTaylorSeries(double scale, SquareMatrix result)
    {
        Span<double> coefficients = [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
        for (int k = 1; k <= Degree; k++)
        {
            coefficients[k] = coefficients[k - 1] * scale / k;
        }

        result.Set(coefficients[Degree], powers[3]);
        for (int k = Degree - 4; k >= 0; k -= 4)
        {
            result.AddIdentity(coefficients[k]);
            for (int i = 1; i < 4; i++)
            {
                result.Add(coefficients[k + i], powers[i - 1]);
            }

            if (k > 0)
            {
                product.SetProduct(result, powers[3]);
                result.Set(1, product);
            }
        }
    }
}
