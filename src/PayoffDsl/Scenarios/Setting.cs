using System.Runtime.CompilerServices;

namespace PayoffDsl.Scenarios;

/// <summary>What a contract's terms are checked against.</summary>
/// <param name="Assets">The number of the model's assets.</param>
/// <param name="HasPast">Whether the model has fixings, so that a date may be before today.</param>
internal readonly record struct Setting(int Assets, bool HasPast)
{
    public double Date(double date, [CallerArgumentExpression(nameof(date))] string name = "") =>
        HasPast ? Require.Finite(date, name) : Require.NotNegative(date, name);

    public double[] Dates(double[]? dates, [CallerArgumentExpression(nameof(dates))] string name = "") =>
        Require.Dates(dates, name, HasPast);
}
