using PayoffDsl.Fitting;
using PayoffDsl.Jumps;
using PayoffDsl.Pricing.Pilots;
using PayoffDsl.Pricing.Transforms;

namespace PayoffDsl.Pricing.Auto;

/// <summary>The transforms worth racing for one payoff. No one recipe wins everywhere.</summary>
internal static class Candidates
{
    // Plain points gain the most on the way from a pilot's size to a run's, so a challenger must win clearly.
    private const double Handicap = 2.5;

    // For what a short race flatters: pairs and controls, which cancel terms that a longer net integrates anyway, and
    // the full shift, whose large weights are too rare for it to meet.
    private const double HeavyHandicap = 6;

    // Across a jump the plain points gain no more on the way than rotated ones, and a short race flatters them.
    private const double JumpHandicap = 0.7;

    // In a high dimension, the directions rotated: those that hold this share of the variation, and at least a few.
    private const double ShareRotated = 0.99;
    private const int FewestRotated = 8;

    // A little widening makes an unbounded payoff fade at the edge of the cube, where Sobol points converge slowest.
    private const double LeastStretch = 1.3;
    private const double ShiftStretch = 1.15;
    private const int MostAxesStretched = 4;

    // The least share of the variation that the later axes must hold for the first to be evenly spaced.
    private const double LeastShareAcross = 1e-4;

    /// <summary>Grows the pilot as needed, and returns the candidates, with the plain points first.</summary>
    public static List<Candidate> Fit(PilotSample pilot, bool mayJump, out double[]? shift)
    {
        shift = ShiftSearch.Find(pilot);
        bool dense = pilot.Dimension <= Spectrum.LargestDense;
        Spectrum shifted = GradientDirections.Find(pilot, shift);
        Subspace? subspace = dense ? null : Subspace.Spanning(pilot.Dimension, [.. shifted.Directions, shift]);
        Spectrum gradients = shift is null ? shifted : GradientDirections.Find(pilot, null, subspace);
        var quadratic = QuadraticFit.FromGradients(pilot, subspace);
        var plain = new Transform { Baseline = pilot.Baseline };
        List<Candidate> candidates = [new(plain, 1), new(plain with { Pairing = Pairing.Mirror }, HeavyHandicap)];
        void Add(Transform transform, double handicap = Handicap) => candidates.Add(new(transform, handicap));

        if (gradients.Directions.Length > 0)
        {
            var controls = new Controls(quadratic.Slope, quadratic.Curvature.Directions, quadratic.Curvature.Values);
            Add(plain with { Controls = controls }, HeavyHandicap);
            Add(Spaced(Stretched(pilot, plain with { Rotation = Rotate(gradients, "gradient") }), gradients));
        }

        // In the axes of its curvature a quadratic has no cross terms, and Sobol points are best at sums. The more of
        // the variance lies in cross terms, the less claim the payoff's own axes have to the benefit of the doubt.
        if (dense && Rotate(quadratic.Curvature, "curvature") is { } toCurvature)
        {
            double rest = 1 - Math.Min(quadratic.CrossVariance() / pilot.Plain.Variance, 1);
            double handicap = rest >= 0 ? Math.Max(1 / Handicap, 1.5 * Handicap * rest * rest) : Handicap;
            Add(plain with { Rotation = toCurvature }, handicap);
        }

        // The shift of least variance suits pseudo-random draws. Its weights are rough, so Sobol points often do
        // better with half of it.
        double[]? half = shift is null ? null : Vectors.Scaled(0.5, shift);
        if (shift is not null)
        {
            Spectrum halfShifted = GradientDirections.Find(pilot, half, subspace);
            Add(Spaced(Shifted(pilot, shift, Rotate(shifted, "gradient")), shifted), HeavyHandicap);
            Add(Spaced(Shifted(pilot, half!, Rotate(halfShifted, "gradient")), halfShifted));
        }

        if (mayJump && pilot.Dimension > 1)
        {
            var moments = QuadraticFit.FromValues(pilot);
            double[]?[] leading = [shift is null && dense ? null : moments.Slope, .. moments.Curvature.Directions];
            double[][] directions = [.. Orthogonality.BasisOf(leading).Chunk(pilot.Dimension)];
            if (directions.Length > 0)
            {
                Transform rotated = plain with { Rotation = new Rotation(directions, "gradient-free") };
                Add(half is null ? Stretched(pilot, rotated) : Shifted(pilot, half, rotated.Rotation));
            }
        }

        // A rare event that lies in no one direction, such as a high realised variance.
        if (pilot.IsRare && !pilot.FailsInTails && Width(pilot, null) is > 1 and var width)
        {
            Add(plain with { Stretch = [.. Enumerable.Repeat(width, pilot.Dimension)] });
        }

        return candidates;
    }

    /// <summary>Sobol points are worst on a jump that lies across their axes, so these turn to face it.</summary>
    public static IEnumerable<Candidate> AcrossJumps(
        PilotSample pilot, double[]? shift, JumpSurvey jumps, Spectrum normals)
    {
        if (Rotate(normals, "jump") is not { } rotation)
        {
            yield break;
        }

        var rotated = new Transform { Baseline = pilot.Baseline, Rotation = rotation };
        yield return new(rotated, JumpHandicap);
        yield return new(
            shift is null ? Stretched(pilot, rotated) : Shifted(pilot, Vectors.Scaled(0.5, shift), rotation), 1);
        if (jumps.PlaceAlong(normals.Directions[0]) is (var centre, < Focus.Widest))
        {
            yield return new(rotated with { Focus = new Focus(normals.Directions[0], centre) }, JumpHandicap / 2);
        }
    }

    private static Rotation? Rotate(Spectrum spectrum, string source)
    {
        int count = spectrum.Directions.Length;
        if (count == 0 || spectrum.Directions[0].Length == 1)
        {
            return null;
        }

        if (spectrum.Directions[0].Length > Spectrum.LargestDense)
        {
            double spare = (1 - ShareRotated) * spectrum.Values.Sum();
            while (count > FewestRotated && (spare -= spectrum.Values[count - 1]) > 0)
            {
                count--;
            }
        }

        return new Rotation(spectrum.Directions[..count], source);
    }

    /// <summary>
    /// Along a widened axis a sample fades to the baseline at both ends, and evenly spaced points suit it as they do a
    /// periodic function. The error that they leave is skewed, so an error bar needs the other axes to add their own.
    /// </summary>
    private static Transform Spaced(Transform transform, Spectrum gradients)
    {
        double across = 0;
        for (int axis = 1; axis < gradients.Values.Length; axis++)
        {
            across += gradients.Values[axis] / gradients.Values[0];
        }

        return transform with { IsEvenlySpaced = transform.Stretch is not null && across > LeastShareAcross };
    }

    /// <summary>A shift alone has unbounded weights behind it. Widening along it bounds them.</summary>
    private static Transform Shifted(PilotSample pilot, double[] shift, Rotation? rotation) => new()
    {
        Baseline = pilot.Baseline,
        Shift = shift,
        Rotation = rotation,
        Stretch = pilot.FailsInTails ? null : [ShiftStretch],
    };

    /// <summary>
    /// Widens the leading axes to cover where the payoff pays, which a shift cannot do for both sides.
    /// </summary>
    private static Transform Stretched(PilotSample pilot, Transform rotated)
    {
        if (pilot.FailsInTails)
        {
            return rotated;
        }

        // There is no rotation in one dimension.
        double[][] axes = rotated.Rotation?.Directions ?? [[1]];
        double[] factors = Array.ConvertAll(
            axes[..Math.Min(MostAxesStretched, axes.Length)],
            axis => Width(pilot, axis) is var width && width > LeastStretch * LeastStretch ? width : 1);
        factors[0] = Math.Max(factors[0], LeastStretch);
        return rotated with { Stretch = factors };
    }

    /// <summary>The root mean square of the draws, weighted by what they pay, along one axis or over all.</summary>
    private static double Width(PilotSample pilot, double[]? axis)
    {
        using PooledLanes weights = PooledLanes.Take(pilot.Groups), coordinates = PooledLanes.Take(pilot.Groups);
        PathWeights.LogOfExcess(pilot, 1, weights.Span);
        PathWeights.Normalise(1, weights.Span, 0, [], weights.Span);
        if (axis is null)
        {
            Paths.SquaredLengths(pilot.Draws, pilot.Dimension, coordinates.Span);
            return Math.Sqrt(PathWeights.MeanAndVariance(weights.Span, coordinates.Span).Mean / pilot.Dimension);
        }

        Paths.Dots(pilot.Draws, axis, coordinates.Span);
        (double mean, double variance) = PathWeights.MeanAndVariance(weights.Span, coordinates.Span);
        return Math.Sqrt((mean * mean) + variance);
    }
}
