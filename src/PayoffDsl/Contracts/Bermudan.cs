using PayoffDsl.Scenarios;

namespace PayoffDsl.Contracts;

/// <summary>A call or a put that its holder may exercise on any one of some dates. It pays then.</summary>
/// <param name="Strike">The strike.</param>
/// <param name="Dates">When it may be exercised. It expires on the last.</param>
/// <param name="Type">A call or a put.</param>
/// <param name="On">One asset's price, or the highest or the lowest of several.</param>
[Payoff]
public sealed partial record Bermudan(
    double Strike, double[] Dates, OptionType Type = OptionType.Call, WrittenOn On = WrittenOn.One) : ICheckedContract
{
    int? ICheckedContract.Assets => null;

    bool ICheckedContract.ReadsThePast => false;

    /// <inheritdoc/>
    public double Evaluate(Scenario s) => s.Exercisable(Dates.Length, Strike, Type, On);

    void ICheckedContract.Check(Setting setting) =>
        TermChecks.Exercisable(Strike, setting.Dates(Dates)[^1], Type, On, setting);
}
