using System.Text;
using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.RandomPrograms;

/// <summary>
/// Writes a random program of queries, lists, objects and scratch fields. Every other one also has parameters with
/// virtual members, and types from a second assembly. None throws.
/// </summary>
internal sealed class IdiomWriter
{
    private const string Members = """
        readonly double[] scratch = new double[4];
        struct State { public double Level; public int Moves; public void Move(double by) { Level += by; Moves++; } }
        record Mark(double Level, int Step);
        class Box(double level) { public double Level { get; set; } = level; }
        abstract class Leg(double size)
            { protected double Size => size; public virtual double At(double x) => size * x; }
        class Flat(double size) : Leg(size);
        class Bent(double size, double bend) : Leg(size)
        {
            public override double At(double x) => base.At(x) + bend * Math.Sin(Size * x);
        }
        static double Twice(Func<double, double> f, double x) => f(Math.Tanh(f(x)));
        """;

    private const string Start = """
        double x = z[0], y = A, drawn = z[4];
        int n = 1;
        double[] p = z.ToArray();
        double[][] rows = [new double[4], W.ToArray()];
        List<double> list = [B];
        State state = default, other = default;
        Mark mark = new(A, 0);
        List<Mark> marks = [mark];
        Box first = new(A), second = new(B), box = z[1] > 0 ? first : second;
        Leg leg = z[2] > 0 ? new Flat(A) : new Bent(B, z[3]);
        W.CopyTo(scratch, 0);

        """;

    private readonly Random random;
    private readonly ExpressionWriter write;
    private readonly HierarchyWriter hierarchy;
    private int names;

    private IdiomWriter(int seed)
    {
        random = new Random(seed);
        write = new ExpressionWriter(random);
        hierarchy = seed % 2 == 1 ? new HierarchyWriter(write) : null;
    }

    public static PayoffProgram Write(int seed) => new IdiomWriter(seed).Program($"Idioms{seed}");

    /// <summary>A lambda reads variables but does not change them, so that any operator may follow it.</summary>
    private static Scope Reading(Scope scope, params string[] parameters) => scope with
    {
        Doubles = [],
        Ints = [],
        HasDraws = false,
        Helpers = [],
        Fixed = [.. scope.Fixed, .. scope.Doubles, .. parameters, .. parameters, .. parameters],
    };

    /// <summary>A loop may not change what <c>TakeLast</c> reads.</summary>
    private static string Looped(string query) => query.Contains("TakeLast") ? query + ".ToArray()" : query;

    private PayoffProgram Program(string name)
    {
        var scope = new Scope
        {
            Doubles = ["x", "y", "state.Level"],
            Ints = ["n"],
            Fixed = ["mark.Level", "other.Level", "first.Level", "box.Level", "list[^1]"],
            Arrays = ["p", "scratch", "rows[0]", "rows[1]"],
            HasDraws = true,
        };
        var body = new StringBuilder(Start);
        for (int i = random.Next(2, 6); i > 0; i--)
        {
            body.Append(Statement(scope));
        }

        body.Append(hierarchy is null ? "" : $"x += {hierarchy.Use(scope)} * {hierarchy.Use(scope)};\n");
        body.Append($"return x + y * state.Level + second.Level + other.Moves + mark.Level + {Reduction(scope)};");
        return new PayoffProgram(name, body.ToString(), Members) { Objects = hierarchy?.Objects() };
    }

    private string Statement(Scope scope)
    {
        string D() => hierarchy is not null && write.Chance(0.5) ? hierarchy.Use(scope)
            : write.Chance(0.4) ? Reduction(scope)
            : write.Double(scope, 1);
        string i = $"i{++names}";
        string Block(Scope inner) => $"{{\n{Statement(inner.Deeper)}{Statement(inner.Deeper)}}}\n";
        Scope loop = scope with { InLoop = true };
        return random.Next(scope.Depth < 2 ? 18 : 13) switch
        {
            < 2 => $"{write.Pick(scope.Doubles)} += {D()};\n",
            < 4 => $"list.Add({D()});\n",
            4 => $"list[{write.Index(scope, 0)} % list.Count] = {write.Double(scope, 1)};\n",
            5 => write.Pick($"state.Move({D()});\n", "other = state;\n", "(state, other) = (other, state);\n"),
            6 => write.Pick($"mark = mark with {{ Level = {D()} }};\n", "marks.Add(mark);\n", "mark = marks[^1];\n"),
            7 => $"{write.Pick("box", "first")}.Level -= {D()};\n",
            8 => $"y = leg.At({D()});\n",
            9 => $"{write.Pick(scope.Arrays)}[{write.Index(scope)}] = {D()};\n",
            10 => $"rows[{write.Index(scope, 0)} & 1] = "
                + write.Pick("p;\n", "scratch;\n", $"W.Select({Lambda(scope)}).ToArray();\n"),
            11 => $"x = Twice({i} => {{ y += 0.1 * {i}; return {write.Double(Reading(scope, i), 1)}; }}, x);\n",
            12 => scope.InLoop ? $"if ({write.Bool(scope)}) {write.Pick("break", "continue")};\n" : "n++;\n",
            < 15 => $"if ({write.Bool(scope)})\n{Block(scope)}",
            < 17 => $"for (int {i} = 0; {i} < N; {i}++)\n{Block(loop with { Counters = scope.Counters.Add(i) })}",
            _ => $"foreach (double {i} in {Looped(Query(scope, write.Pick("p", "W", "list.ToArray()")))}.Take(4))\n"
                + Block(loop with { Fixed = scope.Fixed.Add(i) }),
        };
    }

    private string Lambda(Scope scope, bool isTest = false)
    {
        string item = $"e{++names}";
        Scope inside = Reading(scope, item);
        string symbol = isTest ? write.Pick("<", ">") : write.Pick("+", "*");
        string other = hierarchy is not null && write.Chance(0.2) ? hierarchy.Use(inside) : write.Double(inside, 1);
        return $"{item} => ({item} {symbol} {other})";
    }

    private string Query(Scope scope, string source)
    {
        for (int i = random.Next(3); i > 0; i--)
        {
            source += random.Next(10) switch
            {
                < 2 => $".Select({Lambda(scope)})",
                < 4 => $".{write.Pick("Where", "Where", "TakeWhile", "SkipWhile")}({Lambda(scope, isTest: true)})",
                < 6 => $".{write.Pick("Skip", "Take", "TakeLast")}({write.Int(Reading(scope))})",
                6 => $".Zip({write.Pick("W", "p.Skip(1)")}, (a{++names}, b{names}) => a{names} * b{names})",
                7 => $".{write.Pick("OrderBy", "OrderByDescending")}({Lambda(scope)})",
                8 => $".{write.Pick("Append", "Prepend")}({write.Double(Reading(scope), 0)})",
                _ => write.Pick(".ToArray()", ".ToList()"),
            };
        }

        return source;
    }

    private string Reduction(Scope scope)
    {
        string query = Query(scope, write.Pick("p", "W", "list", "scratch", "rows[1]", "marks.Select(m => m.Level)"));
        return random.Next(8) switch
        {
            < 2 => $"{query}.Sum()",
            < 4 => $"{query}.DefaultIfEmpty(A).{write.Pick("Max", "Min", "Average", "First", "Last")}()",
            4 => $"(double){query}.Count({Lambda(scope, isTest: true)})",
            5 => $"({query}.{write.Pick("Any", "All")}({Lambda(scope, isTest: true)}) ? A : B)",
            6 => $"{query}.{write.Pick("First", "Last")}OrDefault({Lambda(scope, isTest: true)})",
            _ => $"{query}.Aggregate(B, (s{++names}, e{names}) => 0.5 * s{names} - e{names})",
        };
    }
}
