using System.Runtime.Loader;
using MathNet.Numerics.Distributions;

namespace PayoffDsl.Generator.Tests.RandomPrograms;

/// <summary>Compares whole Greeks, jumps included, with the slopes of a quadrature of the user's own method.</summary>
internal static class JumpRun
{
    private const double A = 0.4, B = 1.1, Step = 0.004, Reach = 6;

    // The quadrature's own error, and the run's errors that are allowed.
    private const double Slack = 0.004, Errors = 5;

    /// <summary>Describes each Greek that is wrong, and gives the median of the errors that were allowed for.</summary>
    public static (List<string> Failures, double MedianError) Check(int first, int count)
    {
        string[] sources = [.. Enumerable.Range(first, count).Select(seed => new JumpWriter(seed).Source())];
        byte[] image = new Build("using PayoffDsl;\n" + string.Concat(sources)).Emit();
        var assembly = new AssemblyLoadContext(null, isCollectible: true).LoadFromStream(new MemoryStream(image));
        List<string> failures = [];
        List<double> errors = [];
        for (int seed = first; seed < first + count; seed++)
        {
            Type type = assembly.GetType(JumpWriter.Name(seed));
            IPayoff With(double a, double b) => (IPayoff)Activator.CreateInstance(type, a, b);
            Method method = seed % 3 == 0 ? Method.Crude : Method.Auto;
            Risk risk = MonteCarlo.Greeks(With(A, B), new() { Samples = 1 << 17, Seed = seed, Method = method });
            foreach ((string name, double a, double b) in new[] { ("A", Step, 0.0), ("B", 0, Step) })
            {
                double slope = 0;
                bool Agrees(int fineness)
                {
                    double MeanAt(double side) => Mean(With(A + (side * a), B + (side * b)), fineness);
                    slope = (MeanAt(1.0 / fineness) - MeanAt(-1.0 / fineness)) * fineness / (2 * Step);
                    return Math.Abs(risk[name].Value - slope) < Slack + (Errors * risk[name].StandardError);
                }

                // A region that opens within the step spoils the slope, so a finer quadrature has the last word.
                errors.Add(risk[name].StandardError);
                if (!(Agrees(1) || Agrees(16)) || risk.Notices.Any(notice => notice.Kind == NoticeKind.Jump))
                {
                    string warnings = string.Join(' ', risk.Warnings);
                    failures.Add($"{name}: {risk[name]}, for {slope}. {warnings}\n{sources[seed - first]}");
                }
            }
        }

        return (failures, errors.Order().ElementAt(count));
    }

    /// <summary>The lines run aslant, so that no jump lies along one.</summary>
    private static double Mean(IPayoff payoff, int fineness)
    {
        int lines = 600 * fineness;
        if (payoff.Dimension == 1)
        {
            return Along(t => payoff.Evaluate([t]), 20_000, fineness);
        }

        (double sin, double cos) = Math.SinCos(0.5);
        return Enumerable.Range(0, lines).Select(line => Reach * (((2 * line) + 1.0) / lines - 1)).Sum(across =>
            Normal.PDF(0, 1, across) * (2 * Reach / lines)
            * Along(t => payoff.Evaluate([(cos * t) - (sin * across), (sin * t) + (cos * across)]), 150, fineness));
    }

    /// <summary>Simpson's rule, on cells that are halved wherever the function is far from straight.</summary>
    private static double Along(Func<double, double> payoff, int cells, int fineness)
    {
        double Weighted(double t) => payoff(t) * Math.Exp(-t * t / 2) / Math.Sqrt(2 * Math.PI);
        double Cell(double start, double width, double low, double high)
        {
            double middle = Weighted(start + (width / 2));
            return Math.Abs(low + high - (2 * middle)) < 1e-3 / fineness || width < 1e-7 / fineness
                ? width * (low + (4 * middle) + high) / 6
                : Cell(start, width / 2, low, middle) + Cell(start + (width / 2), width / 2, middle, high);
        }

        cells *= fineness;
        (double sum, double before, double width) = (0, Weighted(-Reach), 2 * Reach / cells);
        for (int cell = 0; cell < cells; cell++)
        {
            sum += Cell((cell * width) - Reach, width, before, before = Weighted(((cell + 1) * width) - Reach));
        }

        return sum;
    }
}
