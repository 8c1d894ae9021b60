namespace PayoffDsl.Markets.Smiles;

/// <summary>The map from the Brownian motion to the price, between two expiries.</summary>
internal sealed class Period
{
    /// <summary>The entries in <see cref="Guesses"/>, and their unit.</summary>
    public const int TableSize = 384;
    public const double TableUnit = 1.0 / (1 << 24);

    // In deviations of the motion since today.
    private const double TableReach = 5;

    public Period(Expiry expiry, double start, int endDay, double[] slopes, double forward)
    {
        (Expiry, Start, EndDay, Slopes, Forward) = (expiry, start, endDay, slopes, forward);
        (Knots, Levels) = (new double[slopes.Length], new double[slopes.Length]);
        Root = Math.Sqrt(End - Start);
        PriceMap.Join(slopes, expiry.Strikes, forward, Knots, Levels);
    }

    /// <summary>Its pieces. The periods past the last quote share theirs.</summary>
    public Expiry Expiry { get; }

    public double Start { get; }

    public int EndDay { get; }

    public double End => Clock.Years(EndDay);

    /// <summary>Whether it is the first with its slopes.</summary>
    public bool HasOwnMap => EndDay == Expiry.Day;

    public double Root { get; }

    /// <summary>The log forward that its strikes are measured from.</summary>
    public double Forward { get; }

    public double[] Slopes { get; }

    public double[] Knots { get; }

    public double[] Levels { get; }

    /// <summary>The motion at its start, at evenly spaced log prices. As whole numbers, they have no Greeks.</summary>
    public InverseTable Guesses => field ??= Tabulate();

    /// <summary>Returns the log price at its end.</summary>
    public double LogAt(double w) => PriceMap.AtEnd(Slopes, Knots, Levels, w).Log;

    /// <summary>Returns the motion at its start, for each log price.</summary>
    public double[] Invert(double[] logs, double[]? guesses = null)
    {
        double[] draws = new double[2 * logs.Length], found = new double[logs.Length];
        for (int i = 0; i < logs.Length; i++)
        {
            draws[2 * i] = logs[i];
            draws[(2 * i) + 1] = guesses?[i] ?? PriceMap.InvertAtEnd(Slopes, Knots, Levels, logs[i]);
        }

        new Inversion(Slopes, Knots, Levels, Root).EvaluateBatch(draws, found);
        return found;
    }

    /// <summary>Returns the piece that holds a log price at its end.</summary>
    public int PieceOf(double log) => PriceMap.PieceOf(Slopes, Knots, Levels, log);

    private InverseTable Tabulate()
    {
        double centre = Invert([0])[0], reach = TableReach * Math.Sqrt(Math.Max(Start, End - Start));
        double LogBefore(double w) => Math.Log(PriceMap.Before(Slopes, Knots, Levels, w, Root).Price);
        double first = LogBefore(centre - reach), spacing = (LogBefore(centre + reach) - first) / (TableSize - 1);
        double[] motions = Invert([.. Enumerable.Range(0, TableSize).Select(entry => first + (entry * spacing))]);
        return new(first, spacing, Array.ConvertAll(motions, w => (int)Math.Round(w / TableUnit)));
    }
}

/// <summary>A table of <see cref="Period.TableSize"/> motions, by log price.</summary>
internal sealed record InverseTable(double First, double Spacing, int[] Motions);
