using System.Text;
using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.RandomPrograms;

/// <summary>Writes a random program over the whole language. Every one ends, and none throws.</summary>
internal sealed class ProgramWriter
{
    private readonly Random random;
    private readonly ExpressionWriter write;
    private int names;
    private int budget;

    private ProgramWriter(int seed)
    {
        random = new Random(seed);
        write = new ExpressionWriter(random);
    }

    public static PayoffProgram Write(int seed) => new ProgramWriter(seed).Program($"Seed{seed}");

    private string Name(string stem) => stem + ++names;

    private PayoffProgram Program(string name)
    {
        var members = new StringBuilder();
        var scope = new Scope();
        for (int i = random.Next(-1, 3); i > 0; i--)
        {
            scope = scope with { Helpers = scope.Helpers.Add(Helper(scope, members)) };
        }

        var body = new StringBuilder("double x = z[0], y = A;\nint n = 1;\n");
        scope = scope with { Doubles = ["x", "y"], Ints = ["n"], HasDraws = true };
        if (write.Chance(0.25))
        {
            budget = 2;
            body.Append("double Local(double p)\n")
                .Append(Method(scope with { HasDraws = false, Doubles = ["x", "y", "p"] }));
            scope = scope with { Helpers = scope.Helpers.Add(caller => $"Local({write.Double(caller, 0)})") };
        }

        budget = random.Next(3, 13);
        scope = Statements(scope, body, budget);
        IEnumerable<string> terms =
            scope.Doubles.Concat(scope.Arrays.Select(array => $"{array}[{write.Index(scope, 0)}]")).Append("0.1 * n");
        body.Append("return ").AppendJoin(" + ", terms).Append(" * ").Append(write.Double(scope, 1)).Append(';');
        return new PayoffProgram(name, body.ToString(), members.ToString());
    }

    private Func<Scope, string> Helper(Scope outer, StringBuilder members)
    {
        string name = Name("Helper");
        string Argument(Scope caller) => write.Double(caller, 0);
        string Declare(string parameters, Scope inside) => $"private double {name}({parameters})\n{Method(inside)}";
        budget = random.Next(0, 4);
        switch (random.Next(4))
        {
            case 0:
                members.Append($"private double {name}\n{{\nget\n{Method(outer)}}}\n");
                return _ => name;
            case 1:
                members.Append(Declare("ref double r, double p", outer with { Doubles = ["r", "p"] }));
                return caller =>
                    caller.Doubles.Count == 0 ? "A" : $"{name}(ref {Referable(caller)}, {Argument(caller)})";
            case 2:
                members.Append(Declare("Span<double> s, in double p", outer with { Arrays = ["s"], Fixed = ["p"] }));
                return caller =>
                    caller.Arrays.Count == 0 ? "B" : $"{name}({write.Pick(caller.Arrays)}, {Argument(caller)})";
            default:
                members.Append(Declare("double p, int k", outer with { Doubles = ["p"], Ints = ["k"] }));
                return caller => $"{name}({Argument(caller)}, {write.Int(caller, 0)})";
        }
    }

    private string Referable(Scope scope) => scope.Arrays.Count > 0 && write.Chance(0.4)
        ? $"{write.Pick(scope.Arrays)}[{write.Index(scope, 0)}]"
        : write.Pick(scope.Doubles);

    private string Method(Scope scope)
    {
        var body = new StringBuilder("{\n");
        scope = Statements(scope.Deeper, body, budget);
        return body.Append($"return {write.Double(scope)};\n}}\n").ToString();
    }

    private string Block(Scope scope, string first = "")
    {
        var body = new StringBuilder("{\n" + first);
        scope = Statements(scope.Deeper, body, random.Next(1, 4));
        return body.Append(write.Chance(0.12) ? Jump(scope) + "\n" : "").Append("}\n").ToString();
    }

    private string Jump(Scope scope) => write.Pick(
    [
        $"return {write.Double(scope, 1)};",
        .. scope.InLoop ? ["continue;", "continue;"] : Array.Empty<string>(),
        .. scope.InLoop || scope.InSwitch ? ["break;", "break;"] : Array.Empty<string>(),
    ]);

    private Scope Statements(Scope scope, StringBuilder body, int count)
    {
        for (int i = 0; i < count && budget-- > -2; i++)
        {
            if (write.Chance(0.22))
            {
                scope = Declaration(scope, body);
            }
            else
            {
                body.Append(budget > 0 && scope.Depth < 4 && write.Chance(0.5) ? Control(scope) : Simple(scope) + "\n");
            }
        }

        return scope;
    }

    private Scope Declaration(Scope scope, StringBuilder body)
    {
        string name = Name("v");
        (string text, Scope after) = random.Next(9) switch
        {
            < 3 => ($"double {name} = {write.Double(scope)};", scope with { Doubles = scope.Doubles.Add(name) }),
            3 => ($"int {name} = {write.Int(scope)};", scope with { Ints = scope.Ints.Add(name) }),
            4 => ($"bool {name} = {write.Bool(scope)};", scope with { Bools = scope.Bools.Add(name) }),
            5 => ($"int[] {name} = new int[4];", scope with { IntArrays = scope.IntArrays.Add(name) }),
            _ => (write.Pick(
                $"Span<double> {name} = stackalloc double[N + 1];",
                $"Span<double> {name} = new double[] {{ A, {write.Double(scope, 1)}, 0.5, {write.Double(scope, 0)} }};",
                $"Span<double> {name} = stackalloc double[6]; {name} = {name}[1..^1];",
                $"Span<double> {name} = [.. W];"),
                scope with { Arrays = scope.Arrays.Add(name) }),
        };
        body.Append(text).Append('\n');
        return after;
    }

    private string Simple(Scope scope)
    {
        string D() => write.Double(scope);
        string Array() => write.Pick(scope.Arrays);
        string Variable() =>
            scope.Arrays.Count > 0 && (scope.Doubles.Count == 0 || write.Chance(0.4))
                ? $"{Array()}[{write.Index(scope)}]"
                : write.Pick(scope.Doubles);
        return random.Next(16) switch
        {
            0 or 1 when scope.Ints.Count > 0 =>
                $"{write.Pick(scope.Ints)} {write.Pick("=", "+=", "^=")} {write.Int(scope)};",
            2 when scope.Bools.Count > 0 =>
                $"{write.Pick(scope.Bools)} {write.Pick("=", "|=", "&=")} {write.Bool(scope)};",
            3 when scope.IntArrays.Count > 0 =>
                $"{write.Pick(scope.IntArrays)}[{write.Index(scope)}] += {write.Int(scope)};",
            4 or 5 when scope.Arrays.Count > 0 => write.Pick(
                $"{Array()}.Fill({D()});",
                $"{Array()}.Slice({write.Index(scope, 0)}).Clear();",
                $"{Array()}[1..].CopyTo({Array()});",
                $"{Array()}[..3].CopyTo({Array()}[1..]);",
                $"W.CopyTo({Array()});",
                $"{Array()}.Reverse();"),
            6 or 7 or 8 => $"if ({write.Bool(scope)}) {Jump(scope)}",
            _ when scope.Doubles.Count + scope.Arrays.Count == 0 => $"_ = {D()};",
            9 => $"({Variable()}, {Variable()}) = ({Variable()}, {write.Double(scope, 1)});",
            _ => $"{Variable()} {write.Pick("=", "=", "+=", "+=", "-=", "*=")} {D()};",
        };
    }

    private string Control(Scope scope)
    {
        string i = Name("i");
        Scope loop = scope with { InLoop = true, InSwitch = false };
        Scope counted = loop with { Counters = scope.Counters.Add(i) };
        Scope section = scope with { InSwitch = true };
        return random.Next(14) switch
        {
            < 2 => $"if ({write.Bool(scope)})\n{Block(scope)}",
            < 4 => $"if ({write.Bool(scope)})\n{Block(scope)}else\n{Block(scope)}",
            < 7 => $"for (int {i} = {write.Pick("0", "0", "1")}; "
                + $"{i} {write.Pick("< N", "< 4", "<= N", "< N - 3", "< W.Length")}; {i}++)\n{Block(counted)}",
            7 => $"for (int {i} = {write.Pick("3", "N")}; {i} >= 0; {i} -= {write.Pick(1, 2)})\n{Block(counted)}",
            8 => $"for (int {i} = {write.Index(scope)}; {i} <= {write.Index(scope)}; {i}++)\n{Block(counted)}",
            9 => $"for (int {i} = 0; {i} < 4 && {write.Bool(counted)}; {i}++)\n{Block(counted)}",
            10 => $"int {i} = -1;\nwhile ({EitherOrder($"{i} < 3", write.Bool(scope))})\n{Block(counted, $"{i}++;\n")}"
                + (scope.Ints.Count > 0 ? $"{write.Pick(scope.Ints)} += {i};\n" : ""),
            11 => $"int {i} = -1;\ndo\n{Block(counted, $"{i}++;\n")}while ({i} < 3 && {write.Bool(scope)});\n",
            12 => $"foreach (double {i} in {write.Pick([.. scope.Arrays, scope.HasDraws ? "z[2..5]" : "W", "W"])})\n"
                + Block(loop with { Fixed = scope.Fixed.Add(i) }),
            _ => $"switch ({write.Int(scope)} * N)\n{{\ncase 0:\ncase 6:\n{Block(section)}break;\n"
                + $"case > 6 when {write.Bool(scope, 0)}:\n{Block(section)}break;\n"
                + (write.Chance(0.6) ? $"default:\n{Block(section)}break;\n}}\n" : "}\n"),
        };
    }

    private string EitherOrder(string first, string second) =>
        write.Chance(0.5) ? $"{first} && {second}" : $"{second} && {first}";
}
