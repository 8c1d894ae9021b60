using System.Diagnostics;
using PayoffDsl.Language;

namespace PayoffDsl;

/// <summary>
/// Where a model writes a <see cref="Scenario"/>. A date is an index into the dates that it was given.
/// </summary>
public readonly ref struct ScenarioWriter
{
    private readonly Span<double> spots, discounts, initialSpots, variances;

    internal ScenarioWriter(
        Span<double> spots, Span<double> discounts, Span<double> initialSpots, Span<double> variances)
    {
        this.spots = spots;
        this.discounts = discounts;
        this.initialSpots = initialSpots;
        this.variances = variances;
    }

    /// <summary>Sets <see cref="Scenario.Spot(int, int)"/>. Every date and asset needs one.</summary>
    public void SetSpot(int date, int asset, double spot) => spots[IndexOf(date, asset)] = spot;

    /// <summary>Sets <see cref="Scenario.Discount"/>. Every date needs one.</summary>
    public void SetDiscount(int date, double discount) =>
        discounts[ScenarioIndex.Date(date, discounts.Length)] = discount;

    /// <summary>Sets <see cref="Scenario.InitialSpot"/>, which only some contracts need.</summary>
    public void SetInitialSpot(int asset, double spot) =>
        initialSpots[ScenarioIndex.Asset(asset, initialSpots.Length)] = spot;

    /// <summary>Sets <see cref="Scenario.Variance"/>, which only some contracts need.</summary>
    public void SetVariance(int date, int asset, double variance) => variances[IndexOf(date, asset)] = variance;

    /// <summary>
    /// Shows a rule for early exercise one number, beside the spots, that the future depends on: a variance, say, or a
    /// short rate. Without it the rule sees only the spots, the discounts and the periods' variances.
    /// </summary>
    /// <param name="date">The date.</param>
    /// <param name="index">Which of the model's states it is, from 0 to 7.</param>
    /// <param name="state">Its value on that date.</param>
    public void SetState(int date, int index, double state)
    {
        int cell = (ScenarioIndex.Date(date, discounts.Length) * ExerciseLimits.States)
            + IndexCheck.Within(index, ExerciseLimits.States, "a date's list of states");
        if (!States.IsEmpty)
        {
            States[cell] = state;
        }
    }

    /// <summary>Where <see cref="SetState"/> writes, or empty if nothing reads them. They start at zero.</summary>
    internal Span<double> States { private get; init; }

    /// <summary>Where <see cref="SetSkew"/> writes. They start at zero.</summary>
    internal Span<double> Skews { private get; init; }

    /// <summary>Sets <see cref="Scenario.Skew"/>.</summary>
    internal void SetSkew(int date, int asset, double skew) => Skews[IndexOf(date, asset)] = skew;

#pragma warning disable CA1822 // The generator binds these by name. Only a kernel is ever conditioned.
    /// <summary>Whether to call the two methods below. ScenarioBuffers.Shocks says what they mean.</summary>
    internal bool WantsShocks() => false;

    internal void SetShock(int date, double normal) => throw new UnreachableException();

    internal void SetLoading(int date, int asset, double loading) => throw new UnreachableException();

    /// <summary>Sets ScenarioBuffers.Weighting, which only a kernel reads.</summary>
    internal void SetWeighting(double weight, double added)
    {
    }
#pragma warning restore CA1822

    private int IndexOf(int date, int asset) => ScenarioIndex.Of(date, discounts.Length, asset, initialSpots.Length);
}
