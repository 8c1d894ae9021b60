namespace PayoffDsl;

/// <summary>How a model cuts the time between dates into steps. The engine halves them to measure their bias.</summary>
public readonly struct TimeSteps : IEquatable<TimeSteps>
{
    // A period that is longer than a whole number of steps by less than this share of one takes no more.
    private const double Slack = 0.1;

    /// <summary>Makes steps of about one length.</summary>
    /// <param name="perYear">The number in a year. There is also a step to every date.</param>
    /// <param name="isFixed">
    /// True to price on these steps as they are, and be warned of a bias. Otherwise <see cref="Method.Auto"/> takes
    /// them as a first guess, and prices the limit of short steps.
    /// </param>
    /// <exception cref="ArgumentException">The number is not positive.</exception>
    public TimeSteps(int perYear, bool isFixed = false)
    {
        Require.That(perYear > 0, perYear, nameof(perYear), "positive");
        (PerYear, IsFixed) = (perYear, isFixed);
    }

    internal double PerYear { get; init; }

    internal bool IsFixed { get; }

    /// <summary>How many times each step is then halved.</summary>
    internal int Halvings { get; init; }

    /// <summary>The fewest steps to the last date, however near it is.</summary>
    internal int Fewest { get; init; }

    /// <summary>The power of the step that the bias is known to fall with, or zero.</summary>
    internal double Order { get; init; }

    private (double, bool, int, int, double) Members => (PerYear, IsFixed, Halvings, Fewest, Order);

    /// <summary>Compares two rules.</summary>
    public static bool operator ==(TimeSteps left, TimeSteps right) => left.Equals(right);

    /// <summary>Compares two rules.</summary>
    public static bool operator !=(TimeSteps left, TimeSteps right) => !left.Equals(right);

    /// <summary>Returns the number of equal steps in a period, in years. An empty period has none.</summary>
    public int In(double period) => In(period, double.PositiveInfinity);

    /// <inheritdoc/>
    public bool Equals(TimeSteps other) => Members == other.Members;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is TimeSteps other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => Members.GetHashCode();

    /// <summary>Says how many steps a year takes.</summary>
    public override string ToString() => FormattableString.Invariant($"{Math.ScaleB(PerYear, Halvings)} a year");

    internal double RateTo(double lastDate) => Math.Max(PerYear, Fewest / lastDate);

    /// <summary>Returns the steps to each date that is later than the one before.</summary>
    internal int[] InEachPeriod(ReadOnlySpan<double> dates)
    {
        List<int> steps = [];
        for (int date = 0; date < dates.Length; date++)
        {
            steps.Add(In(dates[date] - (date > 0 ? Math.Max(0, dates[date - 1]) : 0), dates[^1]));
        }

        return [.. steps.Where(count => count > 0)];
    }

    // Past the limit the count only has to be too large, and must not overflow.
    internal int In(double period, double lastDate) => period > 0
        ? (int)Math.Min(Math.Max(1, Math.Ceiling(period * RateTo(lastDate) - Slack)) * (1 << Halvings), 1 << 30)
        : 0;
}
