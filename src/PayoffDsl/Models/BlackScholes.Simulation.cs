using PayoffDsl.Jumps;
using PayoffDsl.Models;

namespace PayoffDsl;

public sealed partial class BlackScholes
{
    /// <summary>
    /// Returns the number of normals: one for each asset and each date later than the one before. Several assets also
    /// step to each change of piece, since their covariance over a period is not the correlation times two
    /// volatilities.
    /// </summary>
    /// <param name="dates">Years from today, in order. They may include today, and may repeat.</param>
    public int Dimension(ReadOnlySpan<double> dates)
    {
        int steps = 0, piece = 0;
        double start = 0;
        foreach (double date in dates)
        {
            for (; Assets > 1 && EndsBefore(piece, date); piece++)
            {
                steps += times[piece] > start ? 1 : 0;
            }

            steps += date > start ? 1 : 0;
            start = date;
        }

        return checked(steps * Assets);
    }

    /// <inheritdoc/>
    public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
    {
        int assets = Assets, changes = 0;
        while (EndsBefore(changes, dates[^1]))
        {
            changes++;
        }

        Span<double> lower = stackalloc double[Cholesky.RowStart(assets)];
        FactorCorrelation(assets, lower);
        for (int asset = 0; asset < assets; asset++)
        {
            scenario.SetInitialSpot(asset, spots[asset]);
        }

        int steps = dates.Length + changes;
        if (assets == 1)
        {
            SimulateOne(dates, z, scenario);
        }
        else
        {
            SimulateMany(dates, steps, lower, z, scenario);
        }

        if (scenario.WantsShocks())
        {
            WriteShocks(dates, steps, lower, z, scenario);
        }
    }

    private bool EndsBefore(int piece, double date) => piece < times.Length - 1 && times[piece] < date;

    /// <summary>Reads only the entries above the diagonal.</summary>
    private void FactorCorrelation(int assets, Span<double> lower)
    {
        for (int row = 0; row < assets; row++)
        {
            for (int column = 0; column < row; column++)
            {
                lower[Cholesky.RowStart(row) + column] = correlation[column, row];
            }
        }

        Cholesky.Factor(lower, assets);
    }

    private void SimulateOne(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)
    {
        // What all paths share has a loop of its own, which the compiled code runs once for many paths.
        double time = 0, interest = 0, drift = 0, noise = 0;
        int piece = 0;
        for (int date = 0; date < dates.Length; date++)
        {
            (interest, _, piece) = Accrue(interest, 0, piece, time, dates[date]);
            scenario.SetVariance(date, 0, Variance(0, time, dates[date], piece));
            scenario.SetDiscount(date, Math.Exp(-interest));
            time = dates[date];
        }

        (time, piece) = (0, 0);
        for (int date = 0, used = 0; date < dates.Length; date++)
        {
            (_, drift, piece) = Accrue(0, drift, piece, time, dates[date]);
            double period = dates[date] - time, variance = Variance(0, time, dates[date], piece);
            if (period > 0)
            {
                // The first form keeps a vega at zero volatility.
                double deviation = times.Length == 1 ? volatilities[0, 0] * Math.Sqrt(period)
                    : variance > 0 ? Math.Sqrt(variance)
                    : 0;
                noise += deviation * z[used++];
            }

            scenario.SetSpot(date, 0, spots[0] * Math.Exp(drift) * Math.Exp(noise));
            time = dates[date];
        }
    }

    /// <summary>Carries the integrals of the rate and of the first asset's drift on to a later date.</summary>
    private (double Interest, double Drift, int Piece) Accrue(
        double interest, double drift, int piece, double time, double date)
    {
        while (time < date)
        {
            bool endsPiece = EndsBefore(piece, date);
            double end = endsPiece ? times[piece] : date, volatility = volatilities[0, piece];
            interest += rates[piece] * (end - time);
            drift += (rates[piece] - dividends[0, piece] - 0.5 * volatility * volatility) * (end - time);
            (time, piece) = (end, endsPiece ? piece + 1 : piece);
        }

        return (interest, drift, piece);
    }

    private void SimulateMany(
        ReadOnlySpan<double> dates,
        int steps,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> z,
        ScenarioWriter scenario)
    {
        int assets = Assets;
        Span<double> logReturns = stackalloc double[assets];
        double time = 0, dateBefore = 0, interest = 0;
        int date = 0, piece = 0, used = 0;
        for (int step = 0; step < steps; step++)
        {
            bool endsPiece = EndsBefore(piece, dates[date]);
            double end = endsPiece ? times[piece] : dates[date], period = end - time;
            for (int asset = 0; asset < assets; asset++)
            {
                double logReturn = logReturns[asset];
                if (period > 0)
                {
                    double mixed = 0, volatility = volatilities[asset, piece];
                    for (int k = 0, row = Cholesky.RowStart(asset); k <= asset; k++)
                    {
                        mixed += lower[row + k] * z[used + k];
                    }

                    double drift = (rates[piece] - dividends[asset, piece] - 0.5 * volatility * volatility) * period;
                    logReturns[asset] = logReturn += drift + volatility * Math.Sqrt(period) * mixed;
                }

                if (!endsPiece)
                {
                    scenario.SetSpot(date, asset, spots[asset] * Math.Exp(logReturn));
                    scenario.SetVariance(date, asset, Variance(asset, dateBefore, end, piece));
                }
            }

            interest += rates[piece] * period;
            (time, used) = (end, period > 0 ? used + assets : used);
            if (endsPiece)
            {
                piece++;
            }
            else
            {
                scenario.SetDiscount(date++, Math.Exp(-interest));
                dateBefore = end;
            }
        }
    }

    /// <summary>
    /// Returns the variance of an asset's log price between two times, the second of them in the given piece.
    /// </summary>
    private double Variance(int asset, double start, double end, int piece)
    {
        double variance = 0;
        for (; end > start; piece--)
        {
            double from = piece > 0 && times[piece - 1] > start ? times[piece - 1] : start;
            variance += volatilities[asset, piece] * volatilities[asset, piece] * (end - from);
            end = from;
        }

        return variance;
    }
}
