using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Exercise.Regression;
using PayoffDsl.Exercise.Rules;

namespace PayoffDsl.Exercise.Learning;

/// <summary>Fits the <see cref="Hedge"/> of the period after a question, on the paths that have slopes.</summary>
/// <remarks>
/// The value and its slopes are fitted together, the slopes to the paths' own derivatives. Those miss a jump, or a
/// smile, so each is scaled to what the values bear out, and what the shocks still explain of the values is added.
/// </remarks>
internal sealed class HedgeFit(Signals signals, int rows, Crew crew)
{
    // A term of a correction must explain more than usual, since its noise goes into every earlier date.
    private const double Penalty = 2, PenaltyOfCorrection = 4;

    // In deviations. Beyond this a path could be overcorrected, and would then spoil each earlier hedge still more.
    private const double Outlier = 5;

    private readonly Table features = new(rows, Math.Min(Basis.MostFeatures, signals.Width + 1));
    private readonly Table shocks = new(rows, Hedge.MostShocks), slopes = new(rows, Hedge.MostShocks);
    private readonly Narrow[] roots = new Narrow[rows], left = new Narrow[rows];
    private Basis basis = null!;
    private int count;
    private Narrow limit;

    /// <summary>Returns null if too few paths ask.</summary>
    /// <param name="view">The features.</param>
    /// <param name="question">Its rows in the recording.</param>
    /// <param name="going">What each path gets from going on.</param>
    /// <param name="pathSlopes">The derivatives of that in each shock.</param>
    /// <param name="yardstick">What those two have been divided by.</param>
    public Hedge? Fit(View view, Table question, Narrow[] going, Table pathSlopes, Yardstick yardstick)
    {
        int paths = Read(view, question, going, pathSlopes);
        if (paths < Induction.FewestToFit)
        {
            return null;
        }

        (basis, count) = (Basis.For(features, view.Costs.AsSpan(0, view.Smooth), roots, paths), view.Shocks);
        int terms = basis.Count;
        Gram whole = Gram.Of(crew, rows, ..(terms + 1 + count), WithTargets);
        var squares = new LeastSquares(whole, terms);
        double[][] fits = new double[1 + count][];
        for (int i = 0; i < fits.Length; i++)
        {
            fits[i] = squares.Fit(whole, terms + i, Penalty).Coefficients;
        }

        crew.ForEachChunk(rows, (_, first, end) => Apply(fits, first, end));
        Gram gains = Gram.Of(crew, rows, ..(count + 1), Gains);
        (double[] shares, double unexplained) = new LeastSquares(gains, count).Fit(gains, count, 0);
        limit = Vector.Create(Outlier * Math.Sqrt(Math.Max(0, unexplained) / paths));
        double[][] ratios = new double[2 * count][];
        for (int i = 0; i < ratios.Length; i++)
        {
            ratios[i] = new double[terms];
            if (i < shares.Length)
            {
                Vectors.AddScaled(ratios[i].AsSpan(0, fits[1 + i].Length), shares[i], fits[1 + i]);
            }
        }

        Correct(ratios, shares, squares, paths);
        return new(view, basis, Array.ConvertAll(ratios, ratio => ratio.AsSpan().TrimEnd(0).ToArray()), yardstick);
    }

    /// <summary>The mean of what is left times a control, given the features, is the ratio that it lacks.</summary>
    private void Correct(double[][] ratios, double[] shares, LeastSquares squares, int paths)
    {
        int terms = basis.Count, controls = ratios.Length;
        var apart = new LeastSquares(Gram.Of(crew, rows, ..controls, Controls), controls);
        double[][] mixtures = new double[controls][];
        for (int i = 0; i < controls; i++)
        {
            mixtures[i] = Vectors.Scaled(Math.Sqrt(paths), apart.Orthonormal(i));
        }

        Gram products =
            Gram.Of(crew, rows, terms..(terms + controls), (row, cells) => WithProducts(row, cells, shares, mixtures));
        for (int i = 0; i < controls; i++)
        {
            double[] lacking = squares.Fit(products, terms + i, PenaltyOfCorrection).Coefficients;
            for (int control = 0; control <= i; control++)
            {
                Vectors.AddScaled(ratios[control].AsSpan(0, lacking.Length), mixtures[i][control], lacking);
            }
        }
    }

    [MethodImpl(Compiled.Apart)]
    private int Read(View view, Table question, Narrow[] going, Table pathSlopes)
    {
        Narrow paths = Narrow.Zero;
        for (int row = 0; row < rows; row++)
        {
            Span<Narrow> given = question[row];
            view.Project(given, features[row]);
            view.Carry(given, given[signals.Width..], shocks[row]);
            view.Carry(given, pathSlopes[row], slopes[row]);
            paths += roots[row] = Vector.IsFinite(going[row]) & Narrow.One;
            left[row] = going[row];
        }

        return (int)Vector.Sum(paths);
    }

    /// <summary>
    /// Takes the fitted value off each path's, and puts each fitted slope's gain in the place of its own.
    /// </summary>
    [MethodImpl(Compiled.Apart)]
    private void Apply(double[][] fits, int first, int end)
    {
        Span<Narrow> terms = stackalloc Narrow[Basis.MostTerms];
        for (int row = first; row < end; row++)
        {
            basis.Expand(features[row], terms);
            left[row] -= Basis.Sum(fits[0], terms);
            for (int i = 0; i < count; i++)
            {
                slopes[row][i] = Basis.Sum(fits[1 + i], terms) * shocks[row][i];
            }
        }
    }

    [MethodImpl(Compiled.Apart)]
    private Narrow WithTargets(int row, Span<Narrow> cells)
    {
        basis.Expand(features[row], cells);
        cells[basis.Count] = left[row];
        slopes[row][..count].CopyTo(cells[(basis.Count + 1)..]);
        return roots[row];
    }

    [MethodImpl(Compiled.Apart)]
    private Narrow Gains(int row, Span<Narrow> cells)
    {
        slopes[row][..count].CopyTo(cells);
        cells[count] = left[row];
        return roots[row];
    }

    [MethodImpl(Compiled.Apart)]
    private Narrow Controls(int row, Span<Narrow> cells)
    {
        for (int i = 0; i < count; i++)
        {
            (cells[i], cells[count + i]) = (shocks[row][i], Hedge.Bend(shocks[row][i]));
        }

        return roots[row];
    }

    [MethodImpl(Compiled.Apart)]
    [SkipLocalsInit]
    private Narrow WithProducts(int row, Span<Narrow> cells, double[] shares, double[][] mixtures)
    {
        Span<Narrow> controls = stackalloc Narrow[2 * Hedge.MostShocks];
        Narrow far = Vector.Create(Outlier);
        Controls(row, controls);
        basis.Expand(features[row], cells);
        Narrow rest = Vector.ClampNative(left[row] - Basis.Sum(shares, slopes[row]), -limit, limit);
        for (int i = 0; i < mixtures.Length; i++)
        {
            cells[basis.Count + i] = rest * Vector.ClampNative(Basis.Sum(mixtures[i], controls), -far, far);
        }

        return roots[row];
    }
}
