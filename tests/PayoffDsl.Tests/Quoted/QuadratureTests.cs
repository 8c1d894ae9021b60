using PayoffDsl.Markets.Smiles;
using PayoffDsl.Simd;
using PayoffDsl.Tests.Models;

namespace PayoffDsl.Tests.Quoted;

public class QuadratureTests
{
    private static readonly Piece[] Pieces =
        [.. new[] { -0.4, -0.15, -0.02, 0.1, 0.3 }.Select(strike => new Piece(strike, 0, []))];

    [Fact]
    public void EqualSlopesGiveBlacksPricesOverTwoPeriods()
    {
        Stage last = Stages([0.2, 0.2, 0.2, 0.2, 0.2], [0.3, 0.3, 0.3, 0.3, 0.3])[1];
        double[] strikes = last.Period.Expiry.Strikes;
        double[] prices = Quadrature.Prices(last.Period, last.Nodes, [.. strikes.Index()], hasSlopes: false);

        Assert.All(strikes, (log, i) => Assert.Equal(
            Formulas.Black(1, Math.Exp(log), 0.04 + 0.09) - Math.Max(0, 1 - Math.Exp(log)), prices[i], 1e-8));
    }

    [Fact]
    public void NewtonsSlopesAreThoseThatTheCompilerFindsInTheLaw()
    {
        Stage[] stages = Stages([0.35, 0.3, 0.22, 0.17, 0.2], [0.4, 0.26, 0.3, 0.15, 0.18]);
        var slopes = new SquareMatrix(Pieces.Length);
        stages[1].Misses(0, slopes);

        double[][] rows = [.. Stage.Gradients(stages, 0).Chunk(new FitDraw(2, 2 * Pieces.Length).Length)];
        Assert.All(rows, (gradient, row) => Assert.All(
            gradient[^Pieces.Length..], (expected, piece) => Assert.Equal(expected, slopes[row, piece], 1e-7)));
    }

    /// <summary>Two periods of a year, on a forward of 1.</summary>
    private static Stage[] Stages(double[] firstSlopes, double[] secondSlopes)
    {
        var first = new Period(new Expiry(0, 365, 0, Pieces), 0, 365, firstSlopes, 0);
        var second = new Period(new Expiry(1, 730, Pieces.Length, Pieces), 1, 730, secondSlopes, 0);
        double[] aims = Array.ConvertAll(Pieces, _ => Math.Log(0.25));
        Nodes today = Nodes.Today(first);
        return [new(first, today, aims, 0, 1), new(second, today.Through(first, second, isRough: false), aims, 365, 1)];
    }
}
