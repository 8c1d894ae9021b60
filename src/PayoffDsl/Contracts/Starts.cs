namespace PayoffDsl.Contracts;

/// <summary>When the contracts that measure from a start take it to be, and how a user says otherwise.</summary>
internal static class Starts
{
    public static (double, string)? OfPeriods(double[] dates) => dates[0] == 0 ? null : (
        Terms.Start(dates),
        dates[0] < 0
            ? "If it began earlier, put that date first in Dates."
            : "If it has begun, put its start first in Dates.");

    public static (double, string)? Unless(object? history, string name) =>
        history is null ? (0, $"If it has begun, give {name}.") : null;
}
