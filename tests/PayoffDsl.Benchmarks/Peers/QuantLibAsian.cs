namespace PayoffDsl.Benchmarks;

/// <summary>What Native/quantlib.cpp measured, in each of its three settings.</summary>
internal sealed record QuantLibAsian(QuantLibRun Crude, QuantLibRun Controlled, QuantLibRun ControlledPairs)
{
    /// <summary>By quadrature: see asian_references.py among the studies.</summary>
    public const double TruePrice = 3.31182387058;

    private static readonly Lazy<QuantLibAsian> Once = new(Run);

    /// <summary>Null if QuantLib is not installed.</summary>
    public static QuantLibAsian Measured => Once.Value;

    /// <summary>What Native/quantlib_expert.cpp takes to a true error, or null if QuantLib is not installed.</summary>
    public static (double Nanoseconds, double Samples)? Expert(double tolerance)
    {
        if (NativePeer.Run("quantlib_expert", ["-lQuantLib"], [TruePrice, tolerance]) is not { } found)
        {
            return null;
        }

        Race.Agree("QuantLib with an expert's settings", TruePrice, found[2], tolerance);
        return (found[0], found[1]);
    }

    private static QuantLibAsian Run()
    {
        if (NativePeer.Run("quantlib", "-lQuantLib") is not [.. var runs, var samples])
        {
            return null;
        }

        QuantLibRun At(int first) => new(runs[first], runs[first + 1], runs[first + 2], samples);
        return new QuantLibAsian(At(0), At(3), At(6));
    }
}

/// <summary>The time and the standard deviation are those of one sample.</summary>
internal readonly record struct QuantLibRun(double Nanoseconds, double Price, double Deviation, double Samples)
{
    public Quote Quote => new(Price, Deviation / Math.Sqrt(Samples));
}
