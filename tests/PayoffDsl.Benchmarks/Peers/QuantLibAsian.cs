namespace PayoffDsl.Benchmarks;

/// <summary>What Native/quantlib.cpp measured, in each of its three settings.</summary>
internal sealed record QuantLibAsian(QuantLibRun Crude, QuantLibRun Controlled, QuantLibRun ControlledPairs)
{
    private static readonly Lazy<QuantLibAsian> Once = new(Run);

    /// <summary>Null if QuantLib is not installed.</summary>
    public static QuantLibAsian Measured => Once.Value;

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
