using System.Numerics;
using System.Runtime.CompilerServices;
using PayoffDsl.Exercise.Regression;
using PayoffDsl.Exercise.Rules;

namespace PayoffDsl.Exercise.Learning;

/// <summary>Fits what going on brings more than stopping, at one question.</summary>
/// <remarks>
/// Only its sign matters. So a rough fit, as Longstaff and Schwartz's (2001), finds the paths near the boundary, and a
/// second weighs those most, after Ibáñez and Velasco (2018). Far paths keep enough weight to keep their signs.
/// </remarks>
internal sealed class AdvantageFit(Signals signals, int rows, Crew crew)
{
    // What a term must explain, in variances of the noise.
    private const double Penalty = 2;

    // This share of the paths count as near the boundary, or all within the second share of their noise. Any nearer,
    // and that noise would drown the far paths.
    private const double NearShare = 0.35, OfNoise = 0.5;

    // The rough fit stops at so many paths for each feature, and the near share is read from the second number.
    private const int RoughPathsPerFeature = 2048, PathsForShare = 128;

    private readonly Table features = new(rows, Math.Min(Basis.MostFeatures, signals.Width + 1));
    private readonly Narrow[] roots = new Narrow[rows];

    /// <summary>The paths to fit, as 1 or 0.</summary>
    public Narrow[] Counted { get; } = new Narrow[rows];

    /// <summary>The advantage that each path met.</summary>
    public Narrow[] Targets { get; } = new Narrow[rows];

    /// <summary>What the rough fit gave for each path.</summary>
    public Narrow[] Rough { get; } = new Narrow[rows];

    /// <param name="views">The features to choose from.</param>
    /// <param name="question">Its rows in the recording.</param>
    /// <param name="paths">How many paths are counted.</param>
    public Polynomial Fit(ReadOnlySpan<View> views, Table question, int paths)
    {
        int roughPaths = Math.Min(paths, RoughPathsPerFeature * (views[0].Costs.Length - 1));
        int roughRows = (int)((long)rows * roughPaths / paths);
        (Polynomial? rough, double least) = (null, double.PositiveInfinity);
        foreach (View view in views)
        {
            Project(view, question, 0, roughRows);
            (Polynomial tried, double loss) = Regress(view, Counted, roughRows, roughPaths);
            (rough, least) = loss >= least ? (rough, least) : (tried, loss);
        }

        crew.ForEachChunk(rows, (_, first, end) => Predict(rough!, question, first, end));
        double width = Width();
        int near = Weigh(Math.Max(width, OfNoise * NoiseWithin(width)));
        return near < Induction.FewestToFit ? rough! : Regress(rough!.View, roots, rows, near).Fit;
    }

    /// <summary>
    /// Returns what the paths that the last fit would stop gain by it, in errors. With none it is NaN.
    /// </summary>
    [MethodImpl(Compiled.Apart)]
    public double Gain(Polynomial fit)
    {
        Narrow gain = Narrow.Zero, squares = Narrow.Zero;
        for (int row = 0; row < rows; row++)
        {
            if (Counted[row] != Narrow.Zero)
            {
                Narrow stops = Vector.LessThan<double>(fit.Basis.Evaluate(fit.Coefficients, features[row]), default);
                Narrow lost = Targets[row] & stops & Vector.GreaterThan<double>(Counted[row], default);
                (gain, squares) = (gain - lost, squares + (lost * lost));
            }
        }

        return Vector.Sum(gain) / Math.Sqrt(Vector.Sum(squares));
    }

    private (Polynomial Fit, double Loss) Regress(View view, Narrow[] weights, int someRows, int paths)
    {
        Basis basis = Basis.For(features, view.Costs, weights.AsSpan(0, someRows), paths);
        Gram gram = Gram.Of(crew, someRows, ..(basis.Count + 1), [MethodImpl(Compiled.Apart)] (row, cells) =>
        {
            if (weights[row] != Narrow.Zero)
            {
                basis.Expand(features[row], cells);
                cells[^1] = Targets[row];
            }

            return weights[row];
        });
        (double[] coefficients, double loss) = new LeastSquares(gram, basis.Count).Fit(gram, basis.Count, Penalty);
        return (new(view, basis, coefficients), loss);
    }

    [MethodImpl(Compiled.Apart)]
    private void Project(View view, Table question, int first, int end)
    {
        for (int row = first; row < end; row++)
        {
            view.Project(question[row], features[row]);
        }
    }

    [MethodImpl(Compiled.Apart)]
    private void Predict(Polynomial fit, Table question, int first, int end)
    {
        Project(fit.View, question, first, end);
        for (int row = first; row < end; row++)
        {
            Rough[row] = Counted[row] == Narrow.Zero ? default : fit.Basis.Evaluate(fit.Coefficients, features[row]);
        }
    }

    /// <summary>Returns the advantage within which a path is near.</summary>
    [MethodImpl(Compiled.Apart)]
    private double Width()
    {
        Span<double> sizes = stackalloc double[PathsForShare + Narrow.Count];
        int found = 0;
        for (int row = 0; row < rows && found < PathsForShare; row++)
        {
            for (int lane = 0; lane < Narrow.Count; lane++)
            {
                sizes[found] = Math.Abs(Rough[row][lane]);
                found += (int)Counted[row][lane];
            }
        }

        sizes[..found].Sort();
        return sizes[(int)(NearShare * found)];
    }

    /// <summary>Returns the deviation of the near paths about the rough fit.</summary>
    [MethodImpl(Compiled.Apart)]
    private double NoiseWithin(double width)
    {
        Narrow count = Narrow.Zero, squares = Narrow.Zero;
        for (int row = 0; row < rows; row++)
        {
            Narrow isNear = Vector.LessThanOrEqual<double>(Vector.Abs(Rough[row]), Vector.Create(width))
                & Vector.GreaterThan<double>(Counted[row], default);
            Narrow miss = (Targets[row] - Rough[row]) & isNear;
            (count, squares) = (count + (Narrow.One & isNear), squares + (miss * miss));
        }

        return Math.Sqrt(Vector.Sum(squares) / Vector.Sum(count));
    }

    /// <summary>Writes the weights, and returns about how many paths they amount to.</summary>
    [MethodImpl(Compiled.Apart)]
    private int Weigh(double width)
    {
        Narrow total = Narrow.Zero;
        for (int row = 0; row < rows && width > 0; row++)
        {
            Narrow distance = Rough[row] * (1 / width);
            Narrow root = Counted[row] / Vector.SquareRoot(Vector.MultiplyAddEstimate(distance, distance, Narrow.One));
            total += roots[row] = root & Vector.IsFinite(root);
        }

        return (int)Vector.Sum(total);
    }
}
