using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using PayoffDsl.Contracts;

namespace PayoffDsl.Tests.Models;

/// <summary>Prices that owe nothing to simulation.</summary>
internal static class Formulas
{
    /// <summary>Black's undiscounted call on a lognormal, given its mean and the variance of its logarithm.</summary>
    public static double Black(double forward, double strike, double variance)
    {
        double deviation = Math.Sqrt(variance), upper = Math.Log(forward / strike) / deviation + deviation / 2;
        return forward * Normal.CDF(0, 1, upper) - strike * Normal.CDF(0, 1, upper - deviation);
    }

    public static double Call(
        double strike, double expiry, double spot, double rate, double dividend, double volatility) =>
        Math.Exp(-rate * expiry)
        * Black(spot * Math.Exp((rate - dividend) * expiry), strike, volatility * volatility * expiry);

    /// <summary>Lewis's Fourier integral for a European option under Heston.</summary>
    public static double Price(European option, Heston model)
    {
        (double strike, double expiry, OptionType type) = option;
        double forward = model.Spot * Math.Exp((model.Rate - model.Dividend) * expiry), sigma = model.VolOfVariance;
        double Integrand(double u)
        {
            double square = u * u + 0.25;
            Complex b = model.MeanReversion - model.Correlation * sigma * new Complex(0.5, u);
            Complex d = Complex.Sqrt(b * b + sigma * sigma * square);
            Complex g = (b - d) / (b + d), decay = Complex.Exp(-d * expiry);
            Complex longRun = (b - d) * expiry - 2 * Complex.Log((1 - g * decay) / (1 - g));
            Complex exponent = model.MeanReversion * model.LongRunVariance * longRun
                + model.Variance * (b - d) * (1 - decay) / (1 - g * decay);
            Complex phase = new(0, u * Math.Log(forward / strike));
            return Complex.Exp(exponent / (sigma * sigma) + phase).Real / square;
        }

        double integral =
            Enumerable.Range(0, 2000).Sum(i => GaussLegendreRule.Integrate(Integrand, i, i + 1, i < 4 ? 32 : 8));

        // The mean of the lesser of the final price and the strike.
        double lesser = Math.Sqrt(forward * strike) / Math.PI * integral;
        return Math.Exp(-model.Rate * expiry) * ((type == OptionType.Call ? forward : strike) - lesser);
    }

    /// <summary>Returns the central difference of a function in one of its arguments.</summary>
    public static double Slope(Func<double[], double> function, double[] at, int argument, double step = 1e-5)
    {
        double[] up = [.. at], down = [.. at];
        up[argument] += step;
        down[argument] -= step;
        return (function(up) - function(down)) / (2 * step);
    }
}
