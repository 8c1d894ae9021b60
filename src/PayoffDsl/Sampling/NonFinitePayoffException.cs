using System.Globalization;
using System.Runtime.CompilerServices;

namespace PayoffDsl;

/// <summary>A payoff returned NaN or an infinity, so no estimate from the run could be trusted.</summary>
public sealed class NonFinitePayoffException : ArithmeticException
{
    private const int NormalsShown = 24;

    private NonFinitePayoffException(double value, double[] draw)
        : base(Describe(value, draw))
    {
        Value = value;
        Draw = draw;
    }

    /// <summary>What the payoff returned.</summary>
    public double Value { get; }

    /// <summary>The draw on which it did so. Pass it to <c>Evaluate</c> to debug the path.</summary>
    public IReadOnlyList<double> Draw { get; }

    /// <summary>Throws for the first of the paths whose value is not finite.</summary>
    /// <param name="values">One value per path.</param>
    /// <param name="draws">The lane-major draws that the payoff saw.</param>
    /// <param name="dimension">The payoff's dimension.</param>
    [MethodImpl(Compiled.Apart)]
    internal static void ThrowIfAny(ReadOnlySpan<double> values, ReadOnlySpan<Lanes> draws, int dimension)
    {
        int path = 0;
        Quad largest = Vector256.Create(double.MaxValue);
        while (path + Quad.Count <= values.Length
            && Vector256.LessThanAll(Vector256.Abs(Vector256.Create(values[path..])), largest))
        {
            path += Quad.Count;
        }

        for (; path < values.Length; path++)
        {
            if (!double.IsFinite(values[path]))
            {
                double[] draw = new double[dimension];
                LaneLayout.CopyPath(draws, path, draw);
                throw new NonFinitePayoffException(values[path], draw);
            }
        }
    }

    private static string Describe(double value, double[] draw)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        string normals = string.Join(", ", draw.Take(NormalsShown).Select(z => z.ToString("R", culture)));
        string rest = draw.Length > NormalsShown ? ", ... (the exception's Draw has all of it)" : "";
        return string.Create(
            culture,
            $"The payoff returned {value} on the draw z = [{normals}{rest}]. Call Evaluate on that draw " +
            $"to find the cause, such as the logarithm or root of a negative number, or an overflow.");
    }
}
