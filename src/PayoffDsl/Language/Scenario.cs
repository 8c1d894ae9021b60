using PayoffDsl.Language;

namespace PayoffDsl;

/// <summary>
/// One path of the market, on a contract's dates. A date is an index into the contract's <c>Dates</c>.
/// </summary>
public readonly ref struct Scenario
{
    private readonly ReadOnlySpan<double> spots, discounts, initialSpots, variances, normals;

    /// <summary>Wraps a scenario of your own, to test or debug a contract.</summary>
    /// <param name="spots">By date, then by asset.</param>
    /// <param name="discounts">One for each date.</param>
    /// <param name="initialSpots">One for each asset, if the contract reads them.</param>
    /// <param name="variances">By date, then by asset, if the contract reads them.</param>
    /// <param name="normals">The contract's extra normals, if it has any.</param>
    /// <exception cref="ArgumentException">There is no date, or the spots do not divide among the dates.</exception>
    public Scenario(
        ReadOnlySpan<double> spots,
        ReadOnlySpan<double> discounts,
        ReadOnlySpan<double> initialSpots = default,
        ReadOnlySpan<double> variances = default,
        ReadOnlySpan<double> normals = default)
    {
        if (discounts.IsEmpty || spots.Length % discounts.Length != 0)
        {
            throw new ArgumentException(
                $"There are {spots.Length} spots and {discounts.Length} discounts. Give one discount for each date, " +
                "and one spot for each date and asset.",
                nameof(spots));
        }

        Assets = spots.Length / discounts.Length;
        this.spots = spots;
        this.discounts = discounts;
        this.initialSpots = initialSpots;
        this.variances = variances;
        this.normals = normals;
    }

    /// <summary>The number of assets.</summary>
    public int Assets { get; }

    /// <summary>Returns the first asset's price on a date.</summary>
    public double Spot(int date) => Spot(date, 0);

    /// <summary>Returns an asset's price on a date.</summary>
    public double Spot(int date, int asset) => spots[ScenarioIndex.Of(date, discounts.Length, asset, Assets)];

    /// <summary>Returns today's value of one unit paid on a date.</summary>
    public double Discount(int date) => discounts[ScenarioIndex.Date(date, discounts.Length)];

    /// <summary>Returns an asset's price today.</summary>
    public double InitialSpot(int asset = 0) => initialSpots[ScenarioIndex.Asset(asset, initialSpots.Length)];

    /// <summary>
    /// Returns the variance of an asset's log price over the period that ends on a date, and starts on the date before
    /// or today. A Brownian bridge needs it, to watch a price between dates.
    /// </summary>
    public double Variance(int date, int asset = 0) =>
        variances[ScenarioIndex.Of(date, discounts.Length, asset, Assets)];

    /// <summary>
    /// Returns one of the contract's own standard normals, which are independent of the market. The contract asks for
    /// them with an <c>int ExtraNormals</c> property.
    /// </summary>
    public double Normal(int index) => normals[IndexCheck.Within(index, normals.Length, "the contract's ExtraNormals")];

    /// <summary>Returns whether the holder stops the contract on a date. The engine learns the best answer.</summary>
    /// <param name="date">The date. Ask in the order of the dates, and ask nothing more after a yes.</param>
    /// <param name="proceeds">Today's value of what stopping brings, in place of all that is still to come.</param>
    /// <param name="state">
    /// Up to eight more numbers that the choice depends on, such as an average so far. The date's spots and the model's
    /// own state are seen without being passed.
    /// </param>
    /// <remarks>
    /// A scenario made by hand answers no, except on its <see cref="StopDate"/>. So does a past date.
    /// </remarks>
    public bool HolderExercises(int date, double proceeds, params ReadOnlySpan<double> state) =>
        Stops(ExerciseParty.Holder, date, proceeds, state);

    /// <summary>
    /// Returns whether the issuer stops the contract on a date, to make its value as low as possible.
    /// </summary>
    /// <inheritdoc cref="HolderExercises"/>
    public bool IssuerCalls(int date, double proceeds, params ReadOnlySpan<double> state) =>
        Stops(ExerciseParty.Issuer, date, proceeds, state);

    /// <summary>For a scenario made by hand, the date on which either party answers yes.</summary>
    public int? StopDate { get; init; }

    internal IScalarAnswers? Answers { private get; init; }

    /// <summary>The model's own state, by date and then by index. It is empty unless there are answers.</summary>
    internal ReadOnlySpan<double> States { get; init; }

    /// <summary>Laid out as the variances are, or empty.</summary>
    internal ReadOnlySpan<double> Skews { private get; init; }

    internal int RoomPerDate => (3 * Assets) + 1 + ExerciseLimits.States;

    /// <summary>Returns the slope of that period's <see cref="Variance"/> in the log price along the way.</summary>
    internal double Skew(int date, int asset) =>
        Skews.IsEmpty ? 0 : Skews[ScenarioIndex.Of(date, discounts.Length, asset, Assets)];

    /// <summary>Returns the scenario on some of its dates, whose periods then span those that are left out.</summary>
    /// <param name="leg">The number of the portfolio's leg that it is for.</param>
    /// <param name="dates">Their indices, in order.</param>
    /// <param name="ownNormals">The extra normals that go with them.</param>
    /// <param name="room">For each date, <see cref="RoomPerDate"/> numbers.</param>
    internal Scenario Part(int leg, ReadOnlySpan<int> dates, Range ownNormals, Span<double> room)
    {
        int cells = dates.Length * Assets;
        Span<double> ownSpots = room[..cells], ownDiscounts = room.Slice(cells, dates.Length);
        Span<double> ownVariances = room.Slice(cells + dates.Length, variances.IsEmpty ? 0 : cells);
        Span<double> ownSkews = room.Slice((2 * cells) + dates.Length, Skews.IsEmpty ? 0 : cells);
        Span<double> ownStates = room[((3 * cells) + dates.Length)..];
        ownVariances.Clear();
        ownSkews.Clear();
        for (int date = 0, cell = 0; date < dates.Length; date++)
        {
            if (!States.IsEmpty)
            {
                const int Each = ExerciseLimits.States;
                States.Slice(dates[date] * Each, Each).CopyTo(ownStates[(date * Each)..]);
            }

            ownDiscounts[date] = Discount(dates[date]);
            spots.Slice(dates[date] * Assets, Assets).CopyTo(ownSpots[(date * Assets)..]);
            for (; !variances.IsEmpty && cell < (dates[date] + 1) * Assets; cell++)
            {
                int own = (date * Assets) + (cell % Assets);
                ownVariances[own] += variances[cell];
                if (!Skews.IsEmpty)
                {
                    ownSkews[own] += Skews[cell];
                }
            }
        }

        return new(ownSpots, ownDiscounts, initialSpots, ownVariances, normals[ownNormals])
        {
            Skews = ownSkews,
            States = ownStates,
            Answers = Answers?.OfLeg(leg),
            StopDate = StopDate is { } stop ? dates.IndexOf(stop) : null,
        };
    }

    private bool Stops(ExerciseParty party, int date, double proceeds, scoped ReadOnlySpan<double> state) =>
        ScenarioIndex.Date(date, discounts.Length) == StopDate
        || Answers?.Stops(this, party, date, proceeds, state) == true;
}
