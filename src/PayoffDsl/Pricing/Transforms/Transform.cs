using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace PayoffDsl.Pricing.Transforms;

/// <summary>What turns a standard normal point into a sample with the payoff's mean. Every part is optional.</summary>
/// <remarks>
/// A point u, and its partner if it has one, becomes the draw z = R (s u) + m, for the stretch s, the rotation R and
/// the shift m. Its sample is c + w (f(z) - q(z) - c), for the baseline c, the controls q, and the ratio w of the
/// normal density at z to the density that z was drawn from. Whatever the parts are, the mean is that of f.
/// </remarks>
internal sealed record Transform
{
    public static Transform None { get; } = new();

    /// <summary>Makes each sample the mean over a point and its partner.</summary>
    public Pairing? Pairing { get; init; }

    /// <summary>The factors that widen the first few coordinates.</summary>
    public double[]? Stretch { get; init; }

    public Rotation? Rotation { get; init; }

    /// <summary>It comes between the rotation and the shift, and goes with no stretch.</summary>
    public Focus? Focus { get; init; }

    public double[]? Shift { get; init; }

    /// <summary>Takes the place of the shift, and goes with no stretch or focus.</summary>
    public Mixture? Mixture { get; init; }

    /// <summary>The value that the payoff takes where nothing happens, which is kept out of the weighting.</summary>
    public double Baseline { get; init; }

    public Controls? Controls { get; init; }

    /// <summary>Whether its Sobol points are evenly spaced along the first axis, by a scramble's shift alone.</summary>
    public bool IsEvenlySpaced { get; init; }

    public int PathsPerSample => Pairing is null ? 1 : 2;

    public bool IsWeighted => Shift is not null || Stretch is not null || Focus is not null || Mixture is not null;

    /// <summary>The multiply-adds that the transform adds to a path, for each of the payoff's dimensions.</summary>
    public double Work => (Rotation?.Work ?? 0) + (Controls?.Work ?? 0) + (Shift is null && Focus is null ? 0 : 2);

    public string Describe(string points)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        string?[] parts =
        [
            points,
            Pairing?.Description,
            Stretch is null ? null : string.Create(culture, $"widened by {Stretch.Max():F2}"),
            Rotation?.Description,
            Focus is null ? null : "crowded at a jump",
            Shift is null ? null : string.Create(culture, $"shifted by {Vectors.Norm(Shift):F2}"),
            Mixture is null ? null : string.Create(culture, $"shared among {Mixture.Centres.Count} regions"),
            Controls?.Description,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    /// <summary>Returns the refusal of a plan that was fitted to a payoff of another dimension.</summary>
    public static ArgumentException OtherDimension(int fitted, int dimension) => new(
        $"The plan was fitted to a payoff of dimension {fitted}, but this payoff's Dimension is {dimension}. " +
        "Price it with Method.Auto to fit a plan of its own.");

    /// <param name="dimension">The payoff's.</param>
    /// <param name="ownNormals">How many more normals the method adds.</param>
    public void CheckDimension(int dimension, int ownNormals = 0)
    {
        if (Pairing?.Dimension is { } size && size != dimension)
        {
            throw new ArgumentException(
                $"The antithetic matrix is {size} by {size}, but the payoff's Dimension is {dimension}. " +
                "Use a matrix that was found for a payoff of this dimension.");
        }

        int? own = Rotation?.Dimension ?? Shift?.Length ?? Controls?.Dimension ?? Mixture?.Dimension;
        int fitted = own - ownNormals ?? dimension;
        if (fitted != dimension)
        {
            throw OtherDimension(fitted, dimension);
        }
    }

    /// <summary>Returns the draws for some groups of points, which it may overwrite.</summary>
    /// <param name="points">Lane-major standard normals.</param>
    /// <param name="weights">One for each group. Written only when the transform is weighted.</param>
    /// <param name="scratch">The calling worker's buffers.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Lanes> Move(Span<Lanes> points, Span<Lanes> weights, TransformBuffers scratch)
    {
        if (!IsWeighted)
        {
            return Rotation is null ? points : Rotation.Apply(weights.Length, points, scratch);
        }

        weights.Clear();
        Mixture?.Pick(points, weights);
        if (Stretch is not null)
        {
            Widen(Stretch, points, weights);
        }

        Span<Lanes> draws = Rotation is null ? points : Rotation.Apply(weights.Length, points, scratch);
        Focus?.Apply(draws, weights);
        if (Shift is not null)
        {
            Translate(Shift, draws, weights);
        }

        // Until now a mixture has kept its picks in the weights.
        Mixture?.Translate(draws, weights);
        Mixture?.LogWeightsAt(draws, weights, scratch.Projections);
        foreach (ref Lanes weight in weights)
        {
            weight = LaneMath.Exp(weight);
        }

        return draws;
    }

    /// <summary>Returns the mean and the standard deviation of the draws along a unit vector.</summary>
    public (double Mean, double Width) SpreadAlong(double[] direction)
    {
        double variance = 1;
        for (int axis = 0; axis < Stretch?.Length; axis++)
        {
            double cosine = Rotation is null ? direction[axis] : Vectors.Dot(Rotation.Directions[axis], direction);
            variance += ((Stretch[axis] * Stretch[axis]) - 1) * cosine * cosine;
        }

        return (Shift is null ? 0 : Vectors.Dot(Shift, direction), Math.Sqrt(variance));
    }

    /// <summary>Returns how far a draw is from the nearest centre, in this transform's own deviations.</summary>
    public double DistanceTo(double[] z)
    {
        if (Mixture is not null)
        {
            return Mixture.Centres.Min(centre => Vectors.Distance(centre, z));
        }

        double square = Shift is null ? Vectors.Dot(z, z) : Math.Pow(Vectors.Distance(Shift, z), 2);
        for (int axis = 0; axis < Math.Min(Stretch?.Length ?? 0, z.Length); axis++)
        {
            double[]? direction = Rotation?.Directions[axis];
            double Along(double[]? x) => x is null ? 0 : direction is null ? x[axis] : Vectors.Dot(direction, x);
            square -= Math.Pow(Along(z) - Along(Shift), 2) * (1 - (1 / (Stretch![axis] * Stretch[axis])));
        }

        return Math.Sqrt(Math.Max(0, square));
    }

    /// <summary>
    /// Writes the logarithm of the weight that each of some draws would have if this transform had made it. A
    /// focus is left out, since it hides no region.
    /// </summary>
    public void LogWeightsAt(ReadOnlySpan<Lanes> draws, Span<Lanes> logWeights)
    {
        if (Mixture is not null)
        {
            Mixture.LogWeightsAt(draws, logWeights, new LaneBuffer());
            return;
        }

        int dimension = draws.Length / logWeights.Length;
        double[] shift = Shift ?? new double[dimension];
        Paths.Dots(draws, Vectors.Scaled(-1, shift), logWeights);
        AddParabola(logWeights, Vectors.Dot(shift, shift) / 2, 0, [], 0);
        using var places = PooledLanes.Take(logWeights.Length);
        for (int axis = 0; axis < Stretch?.Length; axis++)
        {
            double factor = Stretch[axis], decay = (1 - (1 / (factor * factor))) / 2;
            if (factor != 1)
            {
                double[]? direction = Rotation?.Directions[axis];
                for (int group = 0; direction is null && group < logWeights.Length; group++)
                {
                    places.Span[group] = draws[(group * dimension) + axis];
                }

                Paths.Dots(draws, direction, direction is null ? [] : places.Span);
                double centre = direction is null ? shift[axis] : Vectors.Dot(direction, shift);
                AddParabola(logWeights, Math.Log(factor), -decay, places.Span, centre);
            }
        }
    }

    /// <summary>Adds the level, and the bend times the square of each place's distance from the centre.</summary>
    [MethodImpl(Compiled.Apart)]
    private static void AddParabola(Span<Lanes> sums, double level, double bend, Span<Lanes> places, double centre)
    {
        Span<Narrow> parts = LaneLayout.Parts(sums), x = LaneLayout.Parts(places);
        for (int i = 0; i < parts.Length; i++)
        {
            Narrow distance = x.IsEmpty ? Narrow.Zero : x[i] - Vector.Create(centre);
            parts[i] += Vector.Create(level) + (distance * distance * bend);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(double[] factors, Span<Lanes> points, Span<Lanes> logWeights)
    {
        int dimension = points.Length / logWeights.Length;
        for (int axis = 0; axis < Math.Min(factors.Length, dimension); axis++)
        {
            double factor = factors[axis], growth = ((factor * factor) - 1) / 2;
            Lanes logFactor = Vector512.Create(Math.Log(factor));
            for (int group = 0; group < logWeights.Length; group++)
            {
                ref Lanes u = ref points[(group * dimension) + axis];
                logWeights[group] += logFactor - (u * u * growth);
                u *= factor;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Translate(double[] shift, Span<Lanes> draws, Span<Lanes> logWeights)
    {
        Lanes halfSquare = Vector512.Create(Vectors.Dot(shift, shift) / 2);
        for (int group = 0; group < logWeights.Length; group++)
        {
            Span<Lanes> draw = draws.Slice(group * shift.Length, shift.Length);
            Lanes product = halfSquare;
            for (int i = 0; i < shift.Length; i++)
            {
                Lanes step = Vector512.Create(shift[i]), normal = draw[i];
                (product, draw[i]) = (Vector512.MultiplyAddEstimate(normal, step, product), normal + step);
            }

            logWeights[group] -= product;
        }
    }
}
