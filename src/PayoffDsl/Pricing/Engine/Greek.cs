using PayoffDsl.Pricing.Engine;

namespace PayoffDsl;

/// <summary>The derivative of a price in one parameter.</summary>
/// <param name="Value">The estimate, per unit of the parameter.</param>
/// <param name="StandardError">The estimated standard deviation of <paramref name="Value"/>.</param>
public readonly record struct Greek(double Value, double StandardError)
{
    /// <summary>Returns the value and its standard error, rounded to the error's second digit.</summary>
    public override string ToString() => ErrorBar.Format(Value, StandardError);

    /// <summary>
    /// A Greek has no interval by Student's t, as a price has. So an error from a few replicates is multiplied by the
    /// deviation of that distribution, and 1.96 of them then make 95%.
    /// </summary>
    internal static double Allowance(long replicates) => Math.Sqrt((replicates - 1.0) / (replicates - 3));

    internal Greek Times(double factor) => new(Value * factor, StandardError * Math.Abs(factor));

    /// <summary>Adds two independent estimates.</summary>
    internal static Greek Sum(Greek first, Greek second) =>
        new(first.Value + second.Value, double.Hypot(first.StandardError, second.StandardError));
}
