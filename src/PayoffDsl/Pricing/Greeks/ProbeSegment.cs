using System.Runtime.CompilerServices;
using PayoffDsl.Pricing.Engine;
using PayoffDsl.Sampling;

namespace PayoffDsl.Pricing.Greeks;

/// <summary>The payoff along the straight line between two draws, at positions from 0 to 1.</summary>
internal sealed class ProbeSegment(PricingRun run)
{
    private readonly double[] start = new double[run.Dimension];
    private readonly double[] step = new double[run.Dimension];
    private readonly double[] draw = new double[run.Dimension];

    /// <summary>Moves to the segment with this number, between normal draws of this width around a centre.</summary>
    public void Place(int number, double width, double[]? centre)
    {
        Span<Lanes> normals = run.Workers.First.Scratch.Normals.Take(run.Dimension);
        new NormalStream(run.Seed, StreamPurpose.JumpProbe).Fill((long)number * run.Dimension, normals);
        for (int i = 0; i < start.Length; i++)
        {
            start[i] = (width * normals[i][0]) + (centre?[i] ?? 0);
            step[i] = width * (normals[i][1] - normals[i][0]);
        }
    }

    /// <summary>Returns the payoff at one position, and overwrites the log with its branches.</summary>
    public double Trace(double position, BranchLog log)
    {
        start.CopyTo(draw, 0);
        Vectors.AddScaled(draw, position, step);
        log.Clear();
        run.Evaluations++;
        return run.Workers.First.Kernel.Trace(draw, log);
    }

    /// <summary>
    /// Writes the payoff and its slope along the line, at equally spaced positions that fill whole groups.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scan(double from, double spacing, Span<double> values, Span<double> slopes)
    {
        Worker worker = run.Workers.First;
        Span<Lanes> draws = worker.Scratch.Normals.Take(start.Length);
        Span<Lanes> gradients = worker.Scratch.Partners.Take(start.Length);
        Span<Lanes> value = worker.Scratch.Values.Take(1);
        for (int first = 0; first < values.Length; first += Lanes.Count)
        {
            Lanes positions = Vector512.CreateSequence(from + (first * spacing), spacing);
            for (int i = 0; i < draws.Length; i++)
            {
                draws[i] = Vector512.Create(start[i]) + (positions * step[i]);
            }

            worker.Kernel.Differentiate(draws, value, gradients);
            value[0].CopyTo(values[first..]);
            Paths.Dot(gradients, step).CopyTo(slopes[first..]);
        }

        run.Evaluations += values.Length;
    }
}
