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

    public void Check(IContract contract)
    {
        Require.That(Assets > 0, Assets, "The model's Assets", "positive");
        if (contract is ICheckedContract terms)
        {
            if (terms.Assets is { } wanted && wanted != Assets)
            {
                throw new ArgumentException(
                    $"{contract.GetType().Name} is written on {wanted} asset(s), but the model has {Assets}. " +
                    "Give it a model of just its own assets.");
            }

            terms.Check(this);
        }
    }

    /// <summary>Checks a leg's terms, and puts its name before theirs.</summary>
    public void Check(IContract contract, string leg)
    {
        try
        {
            Check(contract);
        }
        catch (ArgumentException error)
        {
            // An exception with a parameter starts with that term's name.
            throw new ArgumentException($"{leg}{(error.ParamName is null ? ": " : ".")}{error.Message}", error);
        }
    }
}
