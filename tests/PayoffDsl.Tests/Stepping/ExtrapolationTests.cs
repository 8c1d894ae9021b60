using PayoffDsl.Multilevel;
using PayoffDsl.Stepping;
using PayoffDsl.Tests.Contracts;

namespace PayoffDsl.Tests.Stepping;

public class ExtrapolationTests
{
    // Sampling would take minutes to tell these. They are the scheme's prices on the first four levels, by quadrature
    // over each step's normal, less Fourier's.
    [Theory]
    [InlineData("lewis-100", new[] { -4.138e-3, -4.739e-3, -1.683e-3, -4.839e-4 })]
    [InlineData("wilmott-1", new[] { 3.02e-4, 1.31e-4, 4.42e-5, 1.43e-5 })]
    [InlineData("wilmott-1.1", new[] { 2.29e-4, 9.78e-5, 3.21e-5, 1.00e-5 })]
    [InlineData("low-feller", new[] { 4.90e-4, 2.20e-4, 7.46e-5, 2.42e-5 })]
    public void WhatTheLawLeavesOfHestonsBiasIsWithinItsDoubt(string name, double[] biases)
    {
        ReferenceCase known = SteppedCases.All[name];
        Ladder ladder = Ladder.Of(known.Contract.Under(known.Model), isForOwnSteps: false);
        Assert.All([2, 3], fit =>
        {
            var design = new Design(3, 3, new Extrapolation(ladder.Order, fit, ladder.Usual));
            Greek correction = design.Correction(level => new Greek(biases[level] - biases[level - 1], 0));
            Assert.InRange(Math.Abs(biases[3] + correction.Value), 0, correction.StandardError);
            Assert.InRange(correction.StandardError, 0, Math.Abs(biases[3]));
        });
    }
}
