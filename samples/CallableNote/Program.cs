// A note on two shares that its issuer may call: its price, how sure that is, when it is called, and its risk.
// The shares and their figures are made up.
using CallableNote;
using PayoffDsl;

var shares = new BlackScholes(
    spots: [49, 172], rate: 0.03, dividends: [0.02, 0], volatilities: [0.22, 0.3], new[,] { { 1, 0.55 }, { 0.55, 1 } });
double[] quarters = [.. Enumerable.Range(1, 8).Select(quarter => quarter / 4.0)];
IPayoff note =
    new Note(quarters, InitialLevels: [50, 170], Coupon: 2.5, CouponLevel: 0.7, Protection: 0.6).Under(shares);
var options = new PricingOptions { Samples = 1 << 15 };

// The issuer's rule is learned, so the price is an upper bound. Duality gives the lower one.
(Estimate lower, Estimate upper) = MonteCarlo.Bounds(note, options);
Console.WriteLine($"The price is from {lower.Price:F3} to {upper.Price:F3}, each within {lower.StandardError:F3}.");
foreach (ExerciseChance call in upper.Exercises)
{
    Console.WriteLine($"Called after {call.Time:F2} years: {call.Chance:P1}");
}

Risk risk = MonteCarlo.Greeks(note, options);
foreach (string name in (string[])["Model.Spots[0]", "Model.Spots[1]", "Model.Correlation[0,1]", "Protection"])
{
    Console.WriteLine($"{name}: {risk[name]}");
}

namespace CallableNote
{
    /// <summary>
    /// Pays a coupon, with memory, when the worse share is above a level. From the second date on, the issuer may repay
    /// 100. At the end the capital follows the worse share, if that is below the protection.
    /// </summary>
    [Payoff]
    internal sealed partial record Note(
        double[] Dates, double[] InitialLevels, double Coupon, double CouponLevel, double Protection)
    {
        public double Evaluate(Scenario s)
        {
            int last = Dates.Length - 1;
            double paid = 0, owed = 0, worst = 0;
            for (int date = 0; date <= last; date++)
            {
                worst = Math.Min(s.Spot(date, 0) / InitialLevels[0], s.Spot(date, 1) / InitialLevels[1]);
                owed += Coupon;
                if (worst >= CouponLevel)
                {
                    (paid, owed) = (paid + (s.Discount(date) * owed), 0);
                }

                // What is owed is not in the spots, so the rule is told it.
                double redemption = s.Discount(date) * 100;
                if (date > 0 && date < last && s.IssuerCalls(date, redemption, worst, owed))
                {
                    return paid + redemption;
                }
            }

            return paid + (s.Discount(last) * 100 * (worst >= Protection ? 1 : worst));
        }
    }
}
