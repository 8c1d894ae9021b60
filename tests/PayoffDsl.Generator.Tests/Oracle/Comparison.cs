using System.Reflection;
using System.Runtime.InteropServices;

namespace PayoffDsl.Generator.Tests.Oracle;

/// <summary>
/// Compares the user's method, the scalar code, the SIMD code and the oracle, on values, gradients and Greeks.
/// </summary>
internal sealed class Comparison
{
    private const int Paths = 24;

    private static long compared, undecided;

    private readonly ICompiledPayoff payoff;
    private readonly Type twin;
    private readonly IReadOnlyList<string> hiddenGreeks;
    private readonly int n;
    private readonly double[] draws;
    private readonly Dictionary<string, Evaluate> seededTwins = [];

    private Comparison(IPayoff payoff, Type twin, IReadOnlyList<string> hiddenGreeks)
    {
        this.hiddenGreeks = hiddenGreeks;
        (this.payoff, this.twin, n) = ((ICompiledPayoff)payoff, twin, payoff.Dimension);

        // The last paths are whole numbers, so that they land on ties and zeros.
        var random = new Random(twin.Name.Sum(letter => letter));
        double Draw(int i) => i < 20 * n ? (5 * random.NextDouble()) - 2.5 : random.Next(-1, 3);
        draws = [.. Enumerable.Range(0, Paths * n).Select(Draw)];
    }

    private delegate Dual Evaluate(ReadOnlySpan<Dual> z);

    /// <summary>The number of derivatives compared so far, and of those on which the oracle had no verdict.</summary>
    public static (long Compared, long Undecided) Tally =>
        (Interlocked.Read(ref compared), Interlocked.Read(ref undecided));

    /// <summary>Builds the programs and their twins as one assembly.</summary>
    public static Build Compile(IReadOnlyList<PayoffProgram> programs)
    {
        string source = PayoffProgram.Shared + string.Concat(programs.Select(program => program.Source));
        const string Usings = "using PayoffDsl; using System.Collections.Immutable;\n";

        // Only warnings in generated code are faults, so the nullable analysis of these two files would go unread.
        const string Unanalysed = "#nullable disable warnings\n";
        bool hasLibrary = programs.Any(program => program.Objects is not null);
        string twins = OracleSource.Of(hasLibrary ? SecondAssembly.ForTwins + source : source);
        return new Build(Build.Compile([Unanalysed + Usings + source, Unanalysed + twins])
            .AddReferences(hasLibrary ? [SecondAssembly.Reference] : []));
    }

    public static void Check(Assembly assembly, string name, IReadOnlyList<string> hiddenGreeks = null)
    {
        Type type = assembly.GetType(name);
        object[] arguments = [.. PayoffProgram.Arguments, .. Objects<double>(type, (_, value) => value)];
        Check((IPayoff)type.GetConstructors().Single().Invoke(arguments), assembly, hiddenGreeks);
    }

    /// <param name="payoff">The payoff.</param>
    /// <param name="twins">Holds a type of the same name that <see cref="OracleSource"/> wrote.</param>
    /// <param name="hiddenGreeks">The parameters whose Greeks may be refused. If given, they must be right.</param>
    public static void Check(IPayoff payoff, Assembly twins, IReadOnlyList<string> hiddenGreeks = null)
    {
        Type twin = twins.GetType($"{OracleSource.Namespace}.{payoff.GetType().Name}");
        new Comparison(payoff, twin, hiddenGreeks ?? []).Check();
    }

    private static object[] Objects<T>(Type program, Func<string, T, T> number) =>
        (object[])program.GetMethod(ProgramObjects.Factory)?.Invoke(null, [number]) ?? [];

    private static Dual Number(string name, double value, string seeded) =>
        name == seeded ? new Dual(value, 1, 0, 1) : value;

    private static void Agree(string what, int path, double expected, double actual, double tolerance)
    {
        if (!expected.Equals(actual) && !(Math.Abs(expected - actual) <= tolerance))
        {
            Assert.Fail($"{what} on path {path}: expected {expected:R} within {tolerance:G2}, but got {actual:R}.");
        }
    }

    /// <summary>Builds the twin with the payoff's parameters, of which one may have a slope.</summary>
    private Evaluate Construct(string seeded)
    {
        object Lift(string name, Type type)
        {
            object value = payoff.GetType().GetProperty(name).GetValue(payoff);
            if (value is not (double[] or double[,]))
            {
                return value is double number ? Number(name, number, seeded)
                    : type.IsEnum ? Enum.ToObject(type, (int)value)
                    : value;
            }

            var source = (Array)value;
            int[] extents = [.. Enumerable.Range(0, source.Rank).Select(source.GetLength)];
            Array array = Array.CreateInstance(typeof(Dual), extents);
            for (int i = 0; i < source.Length; i++)
            {
                int[] at = source.Rank == 1 ? [i] : [i / extents[1], i % extents[1]];
                array.SetValue(Number($"{name}[{string.Join(',', at)}]", (double)source.GetValue(at), seeded), at);
            }

            return array;
        }

        ConstructorInfo constructor = twin.GetConstructors().Single();
        object[] objects = Objects<Dual>(twin, (name, number) => Number(name, number.Value, seeded));
        IEnumerable<ParameterInfo> plain = constructor.GetParameters().SkipLast(objects.Length);
        object[] arguments = [.. plain.Select(given => Lift(given.Name, given.ParameterType)), .. objects];
        object instance = constructor.Invoke(arguments);
        PropertyInfo[] unset = arguments.Length == 0 ? twin.GetProperties() : [];
        foreach (PropertyInfo property in unset.Where(property => property.CanWrite))
        {
            property.SetValue(instance, Lift(property.Name, property.PropertyType));
        }

        return twin.GetMethod("Evaluate").CreateDelegate<Evaluate>(instance);
    }

    /// <summary>Returns null where the last place of a function decides a branch.</summary>
    private Dual? Run(string seededParameter, int seededDraw, int path)
    {
        Evaluate evaluate = CollectionsMarshal.GetValueRefOrAddDefault(seededTwins, seededParameter, out _) ??=
            Construct(seededParameter);
        Dual.TooCloseToCall = false;
        Dual result = evaluate([.. Row(path).Select((z, i) => i == seededDraw ? new Dual(z, 1, 0, 1) : z)]);
        return Dual.TooCloseToCall ? null : result;
    }

    private double[] Row(int path) => draws[(path * n)..((path + 1) * n)];

    private void Check()
    {
        double[] values = new double[Paths], gradients = new double[Paths * n];
        Array.Fill(gradients, double.NaN);
        payoff.ValueAndGradientBatch(draws, values, gradients);
        CheckBatchLengths(values, gradients);

        PayoffKernel kernel = payoff.CreateKernel();
        var greeks = new Lanes[Paths / 8][];
        Lanes[] greekValues = new Lanes[Paths / 8], watched = new Lanes[Paths / 8];
        IReadOnlyList<KernelParameter> parameters = kernel.DescribeParameters();
        Assert.NotEmpty(parameters);
        for (int group = 0; group < greeks.Length; group++)
        {
            Lanes Column(int i) =>
                Vector512.Create([.. Enumerable.Range(8 * group, 8).Select(path => draws[(path * n) + i])]);
            Lanes[] z = [.. Enumerable.Range(0, n).Select(Column)];
            watched[group] = kernel.Watch(z, new DecisionLog());
            kernel.AccumulateGreeks(z, [Vector512.Create(0.25)], greekValues.AsSpan(group, 1));
            kernel.AccumulateGreeks(z, [Vector512.Create(0.75)], greekValues.AsSpan(group, 1));
            kernel.CollectGreeks(greeks[group] = new Lanes[parameters.Count]);
        }

        Assert.Equal(values, MemoryMarshal.Cast<Lanes, double>(greekValues).ToArray());
        for (int path = 0; path < Paths; path++)
        {
            double own = payoff.Evaluate(Row(path));
            double[] gradient = [.. Enumerable.Repeat(double.NaN, n)];
            double scalar = payoff.ValueAndGradient(Row(path), gradient);
            if (Run("", -1, path) is not { } reference)
            {
                Interlocked.Add(ref undecided, (2 * n) + parameters.Count);
                continue;
            }

            double tolerance = (4 * reference.Error) + (1e-14 * Math.Abs(own));
            Agree("Scalar value", path, own, scalar, tolerance);
            Agree("Watched value", path, own, watched[path / 8][path % 8], tolerance);
            Agree("SIMD value", path, own, values[path], tolerance);
            for (int i = 0; i < n; i++)
            {
                Dual? expected = Run("", i, path);
                CheckSlope(expected, gradient[i], $"scalar derivative in z[{i}]", path);
                CheckSlope(expected, gradients[(path * n) + i], $"SIMD derivative in z[{i}]", path);
            }

            for (int i = 0; i < parameters.Count; i++)
            {
                if (parameters[i] is { Unavailable: { } why, Name: var name })
                {
                    Assert.True(hiddenGreeks.Contains(name.Split('.')[0]), $"{name} is refused: {why}");
                    continue;
                }

                CheckSlope(Run(parameters[i].Name, -1, path), greeks[path / 8][i][path % 8], parameters[i].Name, path);
            }
        }
    }

    private static void CheckSlope(Dual? reference, double actual, string what, int path)
    {
        if (reference is { } expected
            && double.IsFinite(expected.Value)
            && double.IsFinite(expected.Size)
            && double.IsFinite(expected.Slope))
        {
            Interlocked.Increment(ref compared);
            Agree(what, path, expected.Slope, actual, (1e-9 * expected.Size) + 1e-11);
        }
        else
        {
            Interlocked.Increment(ref undecided);
        }
    }

    /// <summary>A path's result must not depend on its neighbours or on how full its group is, to the bit.</summary>
    private void CheckBatchLengths(double[] values, double[] gradients)
    {
        for (int count = 0; count <= 17; count++)
        {
            int first = count % 5;
            double[] rows = draws[(first * n)..((first + count) * n)];
            double[] alone = new double[count], paired = new double[count], slopes = new double[count * n];
            payoff.EvaluateBatch(rows, alone);
            payoff.ValueAndGradientBatch(rows, paired, slopes);
            Assert.Equal(values[first..(first + count)], alone);
            Assert.Equal(alone, paired);
            Assert.Equal(gradients[(first * n)..((first + count) * n)], slopes);
        }
    }
}
