using System.Runtime.CompilerServices;
using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>Checks that several contracts share.</summary>
internal static class TermChecks
{
    public static void Option(double strike, double expiry, OptionType type)
    {
        Require.Finite(strike, "Strike");
        Require.Finite(expiry, "Expiry");
        Require.Defined(type, "Type");
    }

    public static void Barrier(BarrierKind kind, double barrier, double rebate)
    {
        Require.Defined(kind, "Kind");
        Require.Positive(barrier, "Barrier");
        Require.Finite(rebate, "Rebate");
    }

    public static void Exercisable(double strike, double expiry, OptionType type, WrittenOn on, Setting setting)
    {
        Option(strike, expiry, type);
        Require.Defined(on, "On");
        if (on == WrittenOn.One && setting.Assets > 1)
        {
            throw new ArgumentException(
                $"On is One, but the model has {setting.Assets} assets. Make it Best or Worst.");
        }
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

    public static void InitialLevels(double[]? levels, Setting setting, double[] dates, string name = "InitialLevels")
    {
        if (levels is null && setting.HasPast && dates is [< 0, ..])
        {
            throw new ArgumentException(
                "InitialLevels is missing, but the contract has begun, and its performances cannot be measured from " +
                "today. Give the prices that it was struck at.",
                name);
        }

        if (levels is not null)
        {
            Require.OneEach(levels, setting.Assets, "the model's assets", name);
            Require.Each(levels, Require.Positive, name);
        }
    }

    public static void Lookback(double? strike, double expiry, OptionType type, double? priorExtremum)
    {
        Option(strike ?? 0, expiry, type);
        Require.Positive(priorExtremum ?? 1, "PriorExtremum");
    }

    public static void Realised(double strike, double[] dates, double notional, OptionType type = OptionType.Call)
    {
        double last = dates[^1];
        Option(strike, last, type);
        string wanted = dates[0] < 0 ? "after the first" : "finite and positive";
        Require.That(last > Terms.Start(dates), last, "The last of the Dates", wanted);
        Require.Finite(notional, "Notional");
    }

    public static void Average(
        Setting setting,
        ReadOnlySpan<double> fixings,
        ReadOnlySpan<double> past,
        Averaging averaging,
        double? end,
        string endName)
    {
        Require.Defined(averaging, "Averaging");
        Fixings(setting, fixings, past, end, endName);
    }

    public static void Fixings(
        Setting setting, ReadOnlySpan<double> fixings, ReadOnlySpan<double> past, double? end, string endName)
    {
        Require.Each([.. past], Require.Positive, "PastFixings");
        bool allArePast = fixings is [] && past is [_, ..];
        if (allArePast && end is null)
        {
            throw new ArgumentException(
                $"Fixings is empty and {endName} is missing. When every fixing is past, give {endName}.", endName);
        }

        double earliest = setting.HasPast ? double.NegativeInfinity : 0;
        double last = allArePast ? earliest : setting.Dates([.. fixings], "Fixings")[^1];
        if (end is { } date)
        {
            string wanted = $"finite and no earlier than {Require.Show(last)}";
            Require.That(double.IsFinite(date) && date >= last, date, endName, wanted);
        }
    }
}
