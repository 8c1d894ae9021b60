using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.Idioms;

internal static partial class IdiomCorpus
{
    private static PayoffProgram[] Queries =>
    [
        new("Reductions", """
            double[] p = z.ToArray();
            return p.Average() + 2 * p.Max() + 3 * p.Min() + p.Sum(x => x * A) + W.Last() * p.First() + p.Last()
                + K.Sum() * K.Max() - K.Min() + K.Average() + W.Max(w => w * p[1]) + p.ElementAt(N);
            """),
        new("NaNIsTheLeast", """
            double[] p = [z[0] > 0 ? double.NaN : z[0], z[1], z[2] > 0 ? double.NaN : z[2]];
            double[] none = [double.NaN, double.NaN];
            return p.Max() + (double.IsNaN(p.Min()) ? 7 : p.Min()) + (double.IsNaN(none.Max()) ? 1 : 0)
                + (double.IsNaN(p.OrderBy(x => -x).First()) ? 11 : 0) + p.OrderByDescending(x => x).First();
            """),
        new("Searches", """
            double[] p = z.ToArray();
            return (p.Any(x => x > 2) ? A : B) + (p.All(x => x > -2) ? p[0] : 0) + p.Count(x => x > A) * B
                + p.FirstOrDefault(x => x > 1) + p.LastOrDefault(x => x < -1, A) + (p.Where(x => x > 2).Any() ? 5 : 0)
                + p.Where(x => x > 0).LastOrDefault()
                + (K.Contains((int)z[0] + 2) || p.AsEnumerable().Contains(1) ? 1 : 0)
                + p.MaxBy(x => x * x + 0.1 * x) + Enumerable.Range(0, 6).MinBy(i => p[i] * W[i & 3]);
            """),
        new("Returns", """
            double[] p = [.. z];
            return p.Zip(p.Skip(1), (a, b) => b - a).Select((r, i) => r * W[i & 3]).Take(N + 1).Sum()
                + p.Zip(W).Sum(pair => pair.First * pair.Second) + p.TakeLast(2).Sum() * p.SkipLast(N).Max()
                + p.Skip(9).Sum() + p.Take(-1).Sum() + p.Skip((int)z[0]).Take((int)z[1] + 2).Sum();
            """),
        new("Filtered", """
            double[] p = z.ToArray(), up = p.Where(x => x > B).ToArray();
            return up.Length + up.Select(x => x * A).ToArray().Sum() + p.Where(x => x < A).Skip(1).Take(2).Sum()
                + p.Where((x, i) => i > 3 || x > 0).Zip(W, (x, w) => x * w).Average() + up.TakeLast(2).Sum()
                + p.TakeWhile(x => x > -1).Sum() * p.SkipWhile(x => x > -1).Sum()
                + p.Where(x => x > 1).DefaultIfEmpty(B).Max() + p.Where(x => x > -3).ElementAt(2);
            """),
        new("Joined", """
            double[] p = z.ToArray();
            return p.Prepend(A).Append(B).Concat(W).Select((x, i) => x * i).Sum() + Enumerable.Repeat(p[0], N).Sum()
                + Enumerable.Reverse(p).Select((x, i) => x * i).Sum()
                + W.SelectMany(w => p.Take(2), (w, x) => w * x).Max();
            """),
        new("Folds", """
            double[] p = z.ToArray();
            return p.Aggregate(A, (s, x) => s * Math.Exp(0.1 * x)) + p.Aggregate((a, b) => 0.5 * a - b)
                + p.Aggregate((Peak: B, Fall: 0.0), (s, x) => (Math.Max(s.Peak, x), s.Peak - x), s => s.Peak * s.Fall);
            """),
        new("StableOrder", """
            double[] p = z.ToArray();
            var ranked = Enumerable.Range(0, 6).OrderByDescending(i => Math.Floor(p[i])).ToArray();
            return p[ranked[0]] + 2 * p[ranked[1]] + p.OrderBy(x => x).Skip(1).Take(2).Select((x, i) => x * W[i]).Sum()
                + p.Select((x, i) => (x, i)).OrderBy(t => t.x > 0).ThenByDescending(t => t.i % 2).ElementAt(2).x
                + p.Where(x => x > B).Order().Take(2).Sum();
            """),
        new("DeferredAndCaptured", """
            double[] p = z.ToArray();
            double scale = A;
            var scaled = p.Select(x => x * scale);
            double before = scaled.Sum();
            scale = z[0];
            p[1] = B;
            foreach (double x in p.Where(x => x > scale)) { if (x > 2) break; scale += 0.3; p[5] += x; }
            return before + scaled.Sum();
            """),
        new("RunningSelect", """
            double spot = A;
            double[] path = z.ToArray().Select(x => spot *= Math.Exp(0.2 * x)).ToArray();
            Array.ForEach(path, x => spot += x);
            return path.Average() * spot + (Array.Exists(path, x => x > 1) ? B : 0);
            """),
        new("QuerySyntax", """
            double[] p = z.ToArray();
            return (from x in p let gain = x - A where gain > B orderby gain descending select gain * x).Take(2).Sum();
            """),
        new(
            "Lambdas",
            """
            double level = A, x = z[0];
            Func<double, double> call = s => Math.Max(s - level, 0),
                put = s => { if (s > level) return 0; return level - s; };
            Func<double, double> chosen = z[1] > 0 ? call : put;
            Action<double> raise = by => level += by;
            double first = Twice(chosen, x);
            raise(z[2]);
            return first + Twice(y => Twice(call, y) * x, z[3]) + Compose(Math.Sin, Scaled(B))(z[4]) + Twice(Own, x);
            """,
            """
            static double Twice(Func<double, double> f, double x) => f(f(x) + 0.37);
            static Func<double, double> Scaled(double by) => x => by * x;
            static Func<double, double> Compose(Func<double, double> f, Func<double, double> g) => x => f(g(x));
            double Own(double x) => A * x;
            """),
        new(
            "Iterators",
            """
            double[] p = z.ToArray();
            int steps = 0;
            IEnumerable<double> Walk() { for (double x = A; ; steps++) yield return x *= Math.Exp(0.1 * p[steps]); }
            double sum = Walk().Take(4).Sum() + W.Take(2).Zip(Walk(), (w, x) => w * x).Sum();
            foreach (double x in UntilHit(p, 1.5)) { if (x < -2) return sum; sum += Square(x); }
            return sum + steps;
            """,
            """
            static readonly Func<double, double> Square = x => x * x;
            IEnumerable<double> UntilHit(double[] items, double level)
            {
                yield return B;
                foreach (double x in items) { if (x > level) yield break; yield return x; }
            }
            """),
        new(
            "CopiesWhoseLengthDependsOnThePath",
            """
            double[][] rows = [z.ToArray(), W.ToArray()];
            if (z[0] > 0) rows[1] = rows[0];
            double sum = z[..(z[1] > 0 ? 2 : 5)].ToArray().SkipLast(1).Sum();
            for (int i = 0; i < N; i++) sum += rows[1].ToArray().OrderBy(x => x * A).Skip(i).First() * sum;
            sum += rows[1].TakeLast(2).ToList()[0];
            return sum + rows[1].Where(x => x > B).SkipLast(2).Sum();
            """),
        new(
            "QueriesAsArguments",
            """
            double[] p = z.ToArray();
            IEnumerable<double> chosen = p;
            if (z[0] > 0) chosen = Above(chosen, B);
            return Variance(W.Select(w => w * p[1])) + Variance(p) + chosen.Sum();
            """,
            """
            static IEnumerable<double> Above(IEnumerable<double> items, double level) => items.Where(x => x > level);
            static double Variance(IEnumerable<double> items)
            {
                double mean = items.Average(), sum = 0;
                foreach (double x in items) sum += (x - mean) * (x - mean);
                return sum / items.Count();
            }
            """),
    ];
}
