namespace PayoffDsl;

/// <summary>What a contract is expected to pay on one date.</summary>
/// <param name="Time">The date, in years from today.</param>
/// <param name="PresentValue">The mean of the payment, discounted to today.</param>
/// <param name="StandardError">The estimated standard deviation of that figure.</param>
public readonly record struct CashFlow(double Time, double PresentValue, double StandardError);
