namespace PayoffDsl.Tests.Stopping;

/// <summary>A put with a switch for each way in which a contract might ask, well or badly.</summary>
[Payoff]
internal sealed partial record AskingPut(
    double[] Dates, Asking How = Asking.Plainly, double Strike = 105, double Notional = 1)
{
    public double Evaluate(Scenario s)
    {
        double taken = 0;
        for (int step = 0; step < Dates.Length; step++)
        {
            int date = How == Asking.Backwards ? Dates.Length - 1 - step : step;
            int next = Math.Min(date + 1, Dates.Length - 1);
            double spot = s.Spot(How == Asking.WithLaterProceeds ? next : date);
            double proceeds = s.Discount(How == Asking.PaidLater ? next : date) * Math.Max(0, Strike - spot);
            if ((How == Asking.OnlyInTheMoney && proceeds <= 0) || (How == Asking.AfterPeeking && s.Spot(next) < spot))
            {
                continue;
            }

            bool stops = How switch
            {
                Asking.WithLaterState => s.HolderExercises(date, proceeds, 1, s.Spot(next) > 130 ? 1 : 0),
                Asking.WithIdleState => s.HolderExercises(date, proceeds, 7, (3 * spot) + 1, spot, date),
                Asking.WithBadState => s.HolderExercises(date, proceeds, Math.Log(spot - 80)),
                Asking.WithBadProceeds => s.HolderExercises(date, Math.Sqrt(150 - spot)),
                Asking.WithTooMuchState => s.HolderExercises(date, proceeds, 1, 2, 3, 4, 5, 6, 7, 8, 9),
                Asking.Twice => s.HolderExercises(date, proceeds) || s.HolderExercises(date, proceeds / 2),
                _ => s.HolderExercises(date, proceeds),
            };
            taken += stops ? proceeds : 0;
            if (stops && How != Asking.AgainAfterYes)
            {
                break;
            }
        }

        return Notional * taken;
    }
}

internal enum Asking
{
    Plainly,
    OnlyInTheMoney,
    WithIdleState,
    PaidLater,
    WithLaterProceeds,
    WithLaterState,
    AfterPeeking,
    Backwards,
    Twice,
    AgainAfterYes,
    WithBadState,
    WithBadProceeds,
    WithTooMuchState,
}

/// <summary>A convertible that pays a coupon above a level and dies below another. Either side may stop it.</summary>
[Payoff]
internal sealed partial record Convertible(
    double[] Dates, double Coupon, double CouponLevel, double Barrier, double Call)
{
    /// <summary>Whether each coupon is paid only on the date after it is earned.</summary>
    public bool PaysInArrears { get; init; }

    public double Evaluate(Scenario s)
    {
        double paid = 0;
        int last = Dates.Length - 1;
        for (int date = 0; date < last; date++)
        {
            double spot = s.Spot(date), discount = s.Discount(date);
            if (spot <= Barrier)
            {
                return paid + (discount * 40);
            }

            paid += spot >= CouponLevel ? Coupon * s.Discount(PaysInArrears ? date + 1 : date) : 0;
            if (s.HolderExercises(date, discount * spot))
            {
                return paid + (discount * spot);
            }

            if (s.IssuerCalls(date, discount * Call))
            {
                return paid + (discount * Call);
            }
        }

        return paid + (s.Discount(last) * Math.Max(100, s.Spot(last)));
    }
}

/// <summary>A call on the mean so far, which the holder may take on any date.</summary>
[Payoff]
internal sealed partial record Hawaiian(double Strike, double[] Dates, bool Hides = false)
{
    public double Evaluate(Scenario s)
    {
        double sum = 0;
        for (int date = 0; date < Dates.Length; date++)
        {
            sum += s.Spot(date);
            double mean = sum / (date + 1), proceeds = s.Discount(date) * Math.Max(0, mean - Strike);
            if (Hides ? s.HolderExercises(date, proceeds) : s.HolderExercises(date, proceeds, mean))
            {
                return proceeds;
            }
        }

        return 0;
    }
}

/// <summary>Its holder may give up, for a fee, a prize that the first date has settled.</summary>
[Payoff]
internal sealed partial record Lottery(double[] Dates, bool Tells)
{
    public double Evaluate(Scenario s)
    {
        double prize = s.Spot(0) > s.InitialSpot() ? 10 : 0;
        return s.HolderExercises(1, 4, Tells ? prize : 0) ? 4 : prize;
    }
}

/// <summary>A put that may be exercised only on the first date below a level, or else on the last.</summary>
[Payoff]
internal sealed partial record FirstDip(double[] Dates, double Level)
{
    public double Evaluate(Scenario s)
    {
        int last = Dates.Length - 1, dip = last;
        for (int date = last - 1; date >= 0; date--)
        {
            dip = s.Spot(date) < Level ? date : dip;
        }

        double proceeds = s.Discount(dip) * Math.Max(0, 105 - s.Spot(dip));
        return s.HolderExercises(dip, proceeds) ? proceeds : s.Discount(last) * Math.Max(0, 105 - s.Spot(last));
    }
}

[Payoff]
internal sealed partial record Doubled(PayoffDsl.Contracts.Bermudan Leg)
{
    public double[] Dates => Leg.Dates;

    public double Evaluate(Scenario s) => 2 * Leg.Evaluate(s);
}

/// <summary>A bond that its issuer may call, and that pays its coupon only above a level.</summary>
[Payoff]
internal sealed partial record CallableBond(double[] Dates, double Coupon, double Level = 0)
{
    public double Evaluate(Scenario s)
    {
        double paid = 0;
        for (int date = 0; date < Dates.Length; date++)
        {
            paid += s.Spot(date) > Level ? Coupon * s.Discount(date) : 0;
            if (date == Dates.Length - 1 || s.IssuerCalls(date, 100 * s.Discount(date)))
            {
                return paid + (100 * s.Discount(date));
            }
        }

        return paid;
    }
}
