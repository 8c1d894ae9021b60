using System.Runtime.CompilerServices;

namespace PayoffDsl.Contracts;

/// <summary>Checks that several contracts share.</summary>
internal static class TermChecks
{
    public static void Option(double strike, double expiry, OptionType type)
    {
        Require.Finite(strike, "Strike");
        Require.NotNegative(expiry, "Expiry");
        Require.Defined(type, "Type");
    }

    public static void Barrier(BarrierKind kind, double barrier, double rebate)
    {
        Require.Defined(kind, "Kind");
        Require.Positive(barrier, "Barrier");
        Require.Finite(rebate, "Rebate");
    }

    public static void Range(double lower, double upper) =>
        Require.That(upper > lower, upper, "Upper", $"above Lower, which is {Require.Show(lower)}");

    /// <summary>Refuses a flag that has no meaning without another.</summary>
    public static void Needs(
        bool flag,
        bool other,
        [CallerArgumentExpression(nameof(flag))] string name = "",
        [CallerArgumentExpression(nameof(other))] string otherName = "")
    {
        if (flag && !other)
        {
            throw new ArgumentException($"{name} is true, but must be false when {otherName} is false.", name);
        }
    }

    public static void InitialLevels(double[]? levels, int assets)
    {
        if (levels is not null)
        {
            Require.OneEach(levels, assets, "the model's assets", "InitialLevels");
            Require.Each(levels, Require.Positive, "InitialLevels");
        }
    }

    public static void Lookback(double? strike, double expiry, OptionType type, double? priorExtremum)
    {
        Option(strike ?? 0, expiry, type);
        Require.Positive(priorExtremum ?? 1, "PriorExtremum");
    }

    public static void Realised(double strike, double lastDate, double notional, OptionType type = OptionType.Call)
    {
        Option(strike, Require.Positive(lastDate, "The last of the Dates"), type);
        Require.Finite(notional, "Notional");
    }

    public static void Average(
        ReadOnlySpan<double> fixings, ReadOnlySpan<double> past, Averaging averaging, double? end, string endName)
    {
        Require.Defined(averaging, "Averaging");
        Fixings(fixings, past, end, endName);
    }

    public static void Fixings(ReadOnlySpan<double> fixings, ReadOnlySpan<double> past, double? end, string endName)
    {
        Require.Each([.. past], Require.Positive, "PastFixings");
        bool allArePast = fixings is [] && past is [_, ..];
        if (allArePast && end is null)
        {
            throw new ArgumentException(
                $"Fixings is empty and {endName} is missing. When every fixing is past, give {endName}.", endName);
        }

        double last = allArePast ? 0 : Require.Dates([.. fixings], "Fixings")[^1];
        if (end is { } date)
        {
            string wanted = $"finite and no earlier than {Require.Show(last)}";
            Require.That(double.IsFinite(date) && date >= last, date, endName, wanted);
        }
    }
}
