namespace PayoffDsl.Samples;

/// <summary>
/// One asset whose volatility depends on the time and on its own price, by Euler steps in the log price. Its Greeks
/// include one for every point of the surface, such as <c>Model.Volatilities[1,2]</c>. It is an
/// <see cref="ISteppedModel"/>, so the engine removes the bias of the steps.
/// </summary>
/// <param name="Spot">Today's price.</param>
/// <param name="Rate">The interest rate.</param>
/// <param name="Dividend">The dividend yield.</param>
/// <param name="Times">Two or more, rising: the times of the surface's rows.</param>
/// <param name="Levels">Two or more, rising: the prices of the surface's columns.</param>
/// <param name="Volatilities">The surface. It is linear between its points, and flat beyond them.</param>
/// <param name="StepsPerYear">The number of steps in a year. There is also a step to every date.</param>
[Model]
public sealed partial record LocalVolatility(
    double Spot,
    double Rate,
    double Dividend,
    double[] Times,
    double[] Levels,
    double[,] Volatilities,
    int StepsPerYear = 100) : ISteppedModel
{
    /// <inheritdoc/>
    public int Assets => 1;

    /// <inheritdoc/>
    public TimeSteps Steps => Chosen ?? new TimeSteps(StepsPerYear);

    private TimeSteps? Chosen { get; init; }

    /// <inheritdoc/>
    public IModel WithSteps(TimeSteps steps) => this with { Chosen = steps };

    /// <inheritdoc/>
    public int Dimension(ReadOnlySpan<double> dates)
    {
        // Under calls this first, so it is the place for checks.
        if (!(Spot > 0) || StepsPerYear < 1 || !Rises(Times) || !Rises(Levels)
            || Volatilities.GetLength(0) != Times.Length || Volatilities.GetLength(1) != Levels.Length
            || !Volatilities.Cast<double>().All(volatility => volatility >= 0))
        {
            throw new ArgumentException(
                "Spot and StepsPerYear must be positive, Times and Levels must each rise through two or more points, " +
                "and Volatilities must hold a number that is not negative for each time and level.");
        }

        int steps = 0;
        for (int date = 0; date < dates.Length; date++)
        {
            steps += Steps.In(dates[date] - (date == 0 ? 0 : dates[date - 1]));
        }

        return steps;
    }

    /// <inheritdoc/>
    public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
    {
        scenario.SetInitialSpot(0, Spot);
        double spot = Spot, start = 0;
        int used = 0;
        for (int date = 0; date < dates.Length; date++)
        {
            int steps = Steps.In(dates[date] - start);
            double step = (dates[date] - start) / Math.Max(1, steps), variance = 0;
            for (int i = 0; i < steps; i++)
            {
                double volatility = Volatility(start + (i + 0.5) * step, spot);
                spot *= Math.Exp((Rate - Dividend - 0.5 * volatility * volatility) * step
                    + volatility * Math.Sqrt(step) * z[used + i]);
                variance += volatility * volatility * step;
            }

            (start, used) = (dates[date], used + steps);
            scenario.SetSpot(date, 0, spot);
            scenario.SetVariance(date, 0, variance);
            scenario.SetDiscount(date, Math.Exp(-Rate * start));
        }
    }

    private static bool Rises(double[] axis) =>
        axis.Length >= 2 && axis.Zip(axis.Skip(1)).All(pair => pair.First < pair.Second);

    /// <summary>Returns the cell of an axis that a point is in, and how far across it the point is.</summary>
    private static (int Cell, double Share) Locate(double[] axis, double point)
    {
        int cell = 0;
        for (int i = 1; i < axis.Length - 1; i++)
        {
            cell = point > axis[i] ? i : cell;
        }

        return (cell, Math.Clamp((point - axis[cell]) / (axis[cell + 1] - axis[cell]), 0, 1));
    }

    private double Volatility(double time, double spot)
    {
        (int row, double later) = Locate(Times, time);
        (int column, double higher) = Locate(Levels, spot);
        return double.Lerp(
            double.Lerp(Volatilities[row, column], Volatilities[row, column + 1], higher),
            double.Lerp(Volatilities[row + 1, column], Volatilities[row + 1, column + 1], higher),
            later);
    }
}
