using System.Globalization;
using System.Runtime.CompilerServices;

namespace PayoffDsl.Checks;

/// <summary>
/// Checks on the parameters of models and contracts. Each returns what it was given, and fails on NaN.
/// </summary>
internal static class Require
{
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(double.IsFinite(value), value, name, "a finite number");

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(double.IsFinite(value) && value >= 0, value, name, "finite and not negative");

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        That(double.IsFinite(value) && value > 0, value, name, "finite and positive");

    public static double Between(
        double value, double least, double most, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least && value <= most ? value : throw Refusal(value, name, $"from {Show(least)} to {Show(most)}");

    public static double That(bool holds, double value, string name, string wanted) =>
        holds ? value : throw Refusal(value, name, wanted);

    public static void Defined<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : struct, Enum
    {
        if (!Enum.IsDefined(value))
        {
            throw new ArgumentException(
                $"{name} is {value}, but must be {string.Join(" or ", Enum.GetNames<T>())}.", name);
        }
    }

    /// <summary>Applies a check to every element, under a name such as <c>spots[1]</c>.</summary>
    public static double[] Each(
        double[] values,
        Func<double, string, double> check,
        [CallerArgumentExpression(nameof(values))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(values, name);
        for (int i = 0; i < values.Length; i++)
        {
            check(values[i], $"{name}[{i}]");
        }

        return values;
    }

    /// <summary>Applies a check to every element of a table, and checks its shape.</summary>
    public static double[,] Table(
        double[,] values,
        (int Rows, int Columns, string Meaning) shape,
        Func<double, string, double> check,
        [CallerArgumentExpression(nameof(values))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(values, name);
        if (values.GetLength(0) != shape.Rows || values.GetLength(1) != shape.Columns)
        {
            throw new ArgumentException(
                $"{name} is {values.GetLength(0)} by {values.GetLength(1)}, but must be {shape.Rows} by " +
                $"{shape.Columns}: {shape.Meaning}.",
                name);
        }

        for (int row = 0; row < shape.Rows; row++)
        {
            for (int column = 0; column < shape.Columns; column++)
            {
                check(values[row, column], $"{name}[{row},{column}]");
            }
        }

        return values;
    }

    /// <summary>
    /// Checks that a list has one element for each of some other things, such as "the model's assets".
    /// </summary>
    public static double[] OneEach(
        double[] values, int count, string things, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(values, name);
        return values.Length == count
            ? values
            : throw new ArgumentException(
                $"{name} has length {values.Length}, but must have length {count}: one for each of {things}.", name);
    }

    /// <summary>
    /// Checks that there are dates, that they are in order, and unless they may be, that none is past.
    /// </summary>
    public static double[] Dates(
        double[]? dates, [CallerArgumentExpression(nameof(dates))] string name = "", bool mayBePast = false)
    {
        if (dates is null or [])
        {
            throw new ArgumentException(
                $"{name} is missing or empty. Give at least one date, in years from today.", name);
        }

        for (int i = 0; i < dates.Length; i++)
        {
            if (!double.IsFinite(dates[i]) || (dates[i] < 0 && !mayBePast))
            {
                string wanted = mayBePast ? "finite" : "finite and not negative";
                throw Refusal(dates[i], $"{name}[{i}]", wanted + ", in years from today");
            }

            if (i > 0 && dates[i] < dates[i - 1])
            {
                throw Refusal(dates[i], $"{name}[{i}]", $"in order, and {name}[{i - 1}] is {Show(dates[i - 1])}");
            }
        }

        return dates;
    }

    public static string Show(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static ArgumentException Refusal(double value, string name, string wanted) =>
        new($"{name} is {Show(value)}, but must be {wanted}.", name.Split('[')[0]);
}
