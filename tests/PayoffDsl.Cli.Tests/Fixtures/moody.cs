using System;
using System.IO;
using System.Linq;
using System.Threading;
using PayoffDsl;

public enum Mood { Calm, Throws, Hangs, Overflows, Counts, Prints }

// A call on one normal, whose constructor does what a worker has to survive.
public sealed class Moody : IPayoff
{
    private static readonly Lock Marks = new();
    private readonly double strike;

    public Moody(double strike, Mood mood = Mood.Calm, int milliseconds = 0)
    {
        // Each process that runs it leaves its mark in its own folder.
        lock (Marks)
        {
            File.AppendAllText($"ran-{Environment.ProcessId}", ".");
        }

        if (mood == Mood.Prints)
        {
            Console.OpenStandardOutput().Write("One line,\nand half of another"u8);
        }

        Thread.Sleep(mood == Mood.Hangs ? Timeout.Infinite : File.Exists("hurry") ? 0 : milliseconds);
        this.strike = mood switch
        {
            Mood.Throws => throw new InvalidOperationException("It is in no mood."),
            Mood.Overflows => Deeper(0),
            Mood.Counts =>
                -100 * AppDomain.CurrentDomain.GetAssemblies().Count(each => each.FullName!.Contains("Orleans")),
            _ => strike,
        };
    }

    public int Dimension => 1;

    public double Evaluate(ReadOnlySpan<double> z) => Math.Max(0, z[0] - strike);

    public double ValueAndGradient(ReadOnlySpan<double> z, Span<double> gradient)
    {
        gradient[0] = z[0] > strike ? 1 : 0;
        return Evaluate(z);
    }

    public void EvaluateBatch(ReadOnlySpan<double> draws, Span<double> values) =>
        ValueAndGradientBatch(draws, values, new double[draws.Length]);

    public void ValueAndGradientBatch(ReadOnlySpan<double> draws, Span<double> values, Span<double> gradients)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = ValueAndGradient(draws[i..], gradients[i..]);
        }
    }

    private static double Deeper(int depth) => Math.Sqrt(Deeper(depth + 1));
}
