namespace PayoffDsl.Cli;

/// <summary>A sum of figures that were priced on one seed, whose errors are therefore not independent.</summary>
/// <remarks>
/// The trades share each Sobol scramble, and the scrambles are independent of each other. So the sum is taken on each
/// scramble, and its spread between them holds every correlation: hedges cancel, and like trades add up. Whatever else
/// is in a figure's error is taken to move together with the others', which is the worst that it can do.
/// </remarks>
internal sealed class Sum
{
    private const double Rounding = 1e-9;

    private double[] deviations = [];

    // The parts of the errors that the scrambles do not show, and the errors of figures that have no scrambles.
    private double unseen, unknown;
    private double worst;

    public double Value { get; private set; }

    public double StandardError =>
        Math.Min(worst, double.Hypot(Math.Sqrt(deviations.Sum(each => each * each)), unseen) + unknown);

    /// <summary>The number of trades in it.</summary>
    public long Trades { get; private set; }

    /// <summary>The number of trades that belong in it, and have no figure.</summary>
    public long LeftOut { get; set; }

    public void Add(Measured figure, double quantity)
    {
        Trades++;
        if (quantity == 0)
        {
            return;
        }

        double error = figure.StandardError, size = Math.Abs(quantity);
        (Value, worst) = (Value + (quantity * figure.Value), worst + (size * error));
        double shown = figure.Deviations?.Sum(each => each * each) ?? double.NaN;
        if (!(shown <= error * error * (1 + Rounding)))
        {
            unknown += size * error;
            return;
        }

        Array.Resize(ref deviations, Math.Max(deviations.Length, figure.Deviations!.Length));
        for (int scramble = 0; scramble < figure.Deviations.Length; scramble++)
        {
            deviations[scramble] += quantity * figure.Deviations[scramble];
        }

        unseen += size * Math.Sqrt(Math.Max(0, (error * error) - shown));
    }
}
