using PayoffDsl.Fitting;

namespace PayoffDsl.Annealing.Searching;

/// <summary>
/// Starts that make the second-order covariance small, by sending H's high directions to its low ones.
/// </summary>
internal sealed class SpectralStarts
{
    private readonly Expansion expansion;
    private readonly Subspace? subspace;
    private readonly int size;
    private readonly double[][] eigenvectors;
    private readonly double[] idlest;

    public SpectralStarts(Expansion expansion, Subspace? subspace)
    {
        (this.expansion, this.subspace, size) = (expansion, subspace, expansion.Slope.Length);
        (eigenvectors, double[] eigenvalues) = Spectrum.Ascending(expansion.Curvature);
        idlest = eigenvectors[Enumerable.Range(0, size).MinBy(
            i => (eigenvalues[i] * eigenvalues[i]) + Math.Pow(Vectors.Dot(eigenvectors[i], expansion.Slope), 2))];
    }

    /// <summary>Reverses the order of H's eigenvectors.</summary>
    public Antithetic Reversal() => Reverse(eigenvectors, size);

    /// <summary>Sends b to -b, and reverses the order of H's eigenvectors across it.</summary>
    public Antithetic MirroredSlope()
    {
        double length = Vectors.Norm(expansion.Slope);
        if (!double.IsNormal(length))
        {
            return Reversal();
        }

        // (I - uu')H(I - uu'), plus enough of uu' to make the unit slope u the last eigenvector.
        double[] unit = [.. expansion.Slope.Select(entry => entry / length)], across = [.. expansion.Curvature];
        double[] image = Times(across, unit);
        double along = Vectors.Dot(unit, image) + 1 + Vectors.Norm(across);
        AddOuterProduct(across, -1, unit, image);
        AddOuterProduct(across, -1, image, unit);
        AddOuterProduct(across, along, unit, unit);
        return Reverse(Spectrum.Ascending(across).Directions, size - 1);
    }

    /// <summary>-I, in the form that these starts have.</summary>
    public Antithetic Mirror() => Reverse(eigenvectors, 0);

    /// <summary>A start drawn uniformly from the group.</summary>
    public Antithetic Random(SearchDraws normals) =>
        Build(normals.NextNormals(size * size, new LaneBuffer()).ToArray());

    /// <summary>A start's neighbour in the other component: it is reflected where the payoff changes least.</summary>
    public Antithetic Reflect(Antithetic start)
    {
        double[] core = [.. start.Core];
        AddOuterProduct(core, -2, Times(core, idlest), idlest);
        return Build(core);
    }

    // Reverses the first vectors, each with the sign that turns b against itself, and mirrors the rest.
    private Antithetic Reverse(double[][] vectors, int count)
    {
        double[] core = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            double[] from = vectors[i], to = vectors[i < count ? count - 1 - i : i];
            double agreement = Vectors.Dot(from, expansion.Slope) * Vectors.Dot(to, expansion.Slope);

            // Across b the agreement is rounding noise, which must not decide anything.
            AddOuterProduct(core, count == size && agreement < 0 ? 1 : -1, to, from);
        }

        return Build(core);
    }

    private Antithetic Build(double[] core)
    {
        Orthogonality.Restore(core, size, size);
        return Antithetic.Within(subspace, size, core);
    }

    private double[] Times(double[] matrix, double[] vector) =>
        [.. Enumerable.Range(0, size).Select(row => Vectors.Dot(matrix.AsSpan(row * size, size), vector))];

    private void AddOuterProduct(double[] matrix, double factor, double[] left, double[] right)
    {
        for (int row = 0; row < size; row++)
        {
            Vectors.AddScaled(matrix.AsSpan(row * size, size), factor * left[row], right);
        }
    }
}
