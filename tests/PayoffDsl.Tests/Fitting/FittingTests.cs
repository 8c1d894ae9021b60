using PayoffDsl.Fitting;
using PayoffDsl.Sampling;

namespace PayoffDsl.Tests.Fitting;

public class FittingTests
{
    [Fact]
    public void ASolversChoiceOfSignsDoesNotShow()
    {
        Spectrum found = Spectrum.Of([[-0.8, 0.6], [-0.6, -0.8]], [1, 2]);
        Assert.Equal([[0.8, -0.6], [0.6, 0.8]], found.Directions);
    }

    [Fact]
    public void TheLeadingDirectionsComeLargestFirstWithThoseSigns()
    {
        // 25 (-3 u u' + v v') for u = (0.8, -0.6) and v = (0.6, 0.8).
        Spectrum found = Spectrum.Leading([-39, 48, 48, -11], null);

        double[] expected = [-75, 25, 0.8, -0.6, 0.6, 0.8];
        double[] actual = [.. found.Values, .. found.Directions[0], .. found.Directions[1]];
        Assert.All(expected, (entry, i) => Assert.Equal(entry, actual[i], 1e-12));
    }

    [Fact]
    public void TheMomentsOfAQuadraticGiveItsSlopeAndCurvature()
    {
        const int Groups = 2048;
        double[] curvature = [2, 0.5, 0.5, -1];
        Lanes[] draws = new Lanes[2 * Groups], gradients = new Lanes[2 * Groups];
        new NormalStream(1, StreamPurpose.Pilot).Fill(0, draws);
        for (int i = 0; i < draws.Length; i += 2)
        {
            gradients[i] = Vector512.Create(3.0) + (draws[i] * 2) + (draws[i + 1] * 0.5);
            gradients[i + 1] = (draws[i] * 0.5) - draws[i + 1];
        }

        var moments = new GradientMoments(2, null);
        moments.Add(draws, gradients);

        Assert.Equal(3, moments.Slope[0], 0.08);
        Assert.All(moments.Curvature(), (entry, i) => Assert.Equal(curvature[i], entry, 0.1));
        Assert.All(moments.RegressedCurvature(draws), (entry, i) => Assert.Equal(curvature[i], entry, 1e-12));
    }
}
