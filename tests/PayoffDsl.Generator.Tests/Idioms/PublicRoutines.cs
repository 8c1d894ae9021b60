namespace PayoffDsl.Generator.Tests.Idioms;

/// <summary>
/// The shapes of path routines in public C# pricers, one for each routine read, written anew. Only the source of the
/// normals is changed: they come from <c>z</c>, and <c>Spots</c> turns them into a path.
/// </summary>
internal static class PublicRoutines
{
    public const string Shared = """
        using PayoffDsl;
        public static class Walk
        {
            public static double[] Spots(ReadOnlySpan<double> z)
            {
                var spots = new double[z.Length + 1];
                spots[0] = 1;
                for (int i = 0; i < z.Length; i++) spots[i + 1] = spots[i] * Math.Exp(0.2 * z[i]);
                return spots;
            }
            public static double[,] Grid(ReadOnlySpan<double> z)
            {
                var grid = new double[1, z.Length];
                for (int i = 0; i < z.Length; i++) grid[0, i] = 1 + 0.2 * z[i];
                return grid;
            }
            public static void Demand(bool holds, Func<string> why) { if (!holds) throw new ArgumentException(why()); }
        }
        public class Numbers : List<double>
        {
            public Numbers(int count) : base(count) { for (int i = 0; i < count; i++) Add(0); }
            public Numbers(IEnumerable<double> items) : base(items) { }
        }
        public interface ITrack { int Points(); }
        public class Track(Numbers levels) : ITrack
        {
            public int Points() => levels.Count;
            public double First() => levels.First();
            public double this[int i] => levels[i];
        }
        public class Reward { public virtual double Of(double spot) => throw new NotImplementedException(); }
        public class CallReward(double strike) : Reward
            { public override double Of(double x) => Math.Max(x - strike, 0); }
        """;

    public static readonly (string Name, string Body, string Members)[] Compiled =
    [
        ("RowAverages", "return terms.Pay(Walk.Grid(z))[0];", """
            public abstract class Terms
            {
                public bool IsCall { get; set; } = true;
                public abstract double[] Pay(double[,] p);
            }
            public class Mean : Terms
            {
                public override double[] Pay(double[,] p)
                {
                    var pay = new double[p.GetLength(0)];
                    for (int k = 0; k < p.GetLength(1); k++) pay[0] += p[0, k] / Convert.ToDouble(p.GetLength(1));
                    if (IsCall) pay[0] = Math.Max(pay[0] - 1, 0);
                    return pay;
                }
            }
            readonly Terms terms = new Mean();
            """),
        ("KindAsText", "var p = Walk.Spots(z); return Kind == \"up-out\" && p.Max() > 1.3 ? 0 : p[^1];", """
            public string? Kind { get; set; } = "up-out";
            """),
        ("RowsWithBreak", "return Values(Walk.Grid(z), 1)[0];", """
            public virtual double[] Values(double[,] grid, int trials)
            {
                var values = new double[trials];
                for (int i = 0; i < trials; i = i + 8)
                {
                    values[i] = Math.Max(grid[i, 2] - 1, 0);
                    for (int k = 0; k < 3; k++) if (grid[i, k] < 0.8) { values[i] = 0; break; }
                }
                return values;
            }
            """),
        ("BestOrWorst", "return Math.Max(1.1 - Pick(Walk.Spots(z)), 0);", """
            public bool IsBest { get; }
            protected double Pick(double[] finals) => IsBest ? finals.Max() : finals.Min();
            """),
        ("NodeOfKnock", "return Value(new Track(new Numbers(Walk.Spots(z))));", """
            protected double? level = 1.2, rebate = 0.1;
            protected Reward reward = new CallReward(0.9);
            protected List<double> discounts = [1, 0.99, 0.98, 0.97];
            double Value(ITrack track)
            {
                Walk.Demand(track.Points() > 1, () => "too short");
                int? node = null;
                double spot = (track as Track)!.First();
                for (int i = 1; i < track.Points(); i++)
                    if ((spot = (track as Track)![i]) >= level && node == null) node = i;
                return node == null
                    ? reward.Of(spot) * discounts.Last()
                    : rebate.GetValueOrDefault() * discounts[(int)node];
            }
            """),
        ("BridgedKnock", """
            var track = new Track(new Numbers(Walk.Spots(z)));
            List<double> uniforms = z.ToArray().Select(Gaussian.Cdf).ToList();
            for (int i = 0; i < track.Points() - 1; i++)
            {
                double vol = process.Spread(i, track[i]), move = Math.Log(track[i + 1] / track[i]);
                double dip = 0.5 * (move - Math.Sqrt(move * move - vol * Math.Log(uniforms[i])));
                if (track[i] * Math.Exp(dip) < 0.7) return 0;
            }
            return track[3];
            """, """
            public abstract class Process { public abstract double Spread(double time, double spot); }
            public class Skewed : Process { public override double Spread(double time, double spot) => 0.1 / spot; }
            protected Process process = new Skewed();
            """),
        ("BasketOfVector", "var v = new Numbers(3); for (int i = 0; i < 3; i++) v[i] = z[i]; return basket.Of(v);", """
            public abstract class Basket(Reward inner)
            {
                public abstract double Fold(Numbers v);
                public double Of(Numbers v) => inner.Of(Fold(v));
            }
            public class Highest(Reward inner) : Basket(inner) { public override double Fold(Numbers v) => v.Max(); }
            readonly Basket basket = new Highest(new CallReward(0.2));
            """),
        ("GridAsOut", "new Simulator().Run(z, out double[,] grid); return grid[0, 2];", """
            class Simulator { public void Run(ReadOnlySpan<double> z, out double[,] grid) => grid = Walk.Grid(z); }
            """),
        ("RootOfVariance", "return paths.Final(z.ToArray());", """
            public class Paths(double speed)
            {
                public double Final(double[] shocks)
                {
                    double root = 0.2, spot = 1;
                    foreach (double x in shocks) { spot += root * spot * x; root += speed * (0.2 - root) + 0.01 * x; }
                    return spot;
                }
            }
            readonly Paths paths = new(0.5);
            """),
        ("SmileOnPath", """
            var smile = new Smile(Terms);
            double spot = 1;
            foreach (double x in z) spot += smile.At(Math.Log(spot)) * spot * x;
            return spot;
            """, """
            public double[] Terms = [0.1, 0.05];
            class Smile(double[] terms)
                { readonly double level = terms[0]; public double At(double k) => level + terms[1] * k * k; }
            """),
        ("MeanOfPath", "return Math.Max(Walk.Spots(z).Average() - 1, 0);", ""),
        ("OverriddenOnLast", "return option.Pay(Walk.Spots(z));", """
            public abstract class Option
                { public double Strike { get; set; } = 1; public abstract double Pay(double[] path); }
            public class Put : Option
                { public override double Pay(double[] path) => Math.Max(0, Strike - path.Last()); }
            readonly Option option = new Put();
            """),
        ("OwnVirtual", "return Pay(Walk.Spots(z));", """
            protected virtual double Pay(double[] path) => Math.Max(0, path[path.Length - 1] - 1);
            """),
        ("MethodGroup", "List<double[]> paths = [Walk.Spots(z)]; return paths.Select(Range).ToList()[0];", """
            public DayOfWeek Style = DayOfWeek.Monday;
            double Range(double[] path) =>
                Style switch { DayOfWeek.Monday => path.Max() - 1, _ => path[^1] - path.Min() };
            """),
        ("ProductInterface", "return Math.Exp(-product.Rate) * product.Pay(Walk.Spots(z));", """
            public interface IProduct { double Rate { get; } double Pay(double[] path); }
            public record Forward(double Rate) : IProduct { public double Pay(double[] path) => path[^1] - 1; }
            readonly IProduct product = new Forward(0.03);
            """),
        ("LambdaByKind", """
            Func<double[], double> pay;
            if (IsCall) pay = s => Math.Max(s[^1] - 1, 0); else pay = s => Math.Max(1 - s[^1], 0);
            return pay(Walk.Spots(z));
            """, "public bool IsCall = true;"),
        ("GeometricByLambda", """
            Func<double[], double> pay = path => Math.Max(Math.Exp(path.Average(Math.Log)) - 1, 0);
            return new List<double[]> { Walk.Spots(z) }.Select(pay).ToList().Average();
            """, ""),
        ("LambdaAsArgument", "return Revalue(Rates, z.ToArray(), path => path.Skip(1).Min());", """
            public double[] Rates = [0.01, 0.02, 0.03];
            static double Revalue(double[] rates, double[] z, Func<double[], double> pay) =>
                Math.Exp(-rates.Sum()) * pay(Walk.Spots(z));
            """),
        ("RatesByYield", "return Rates(z.ToArray(), 0.25).Last();", """
            public Func<double, double> Drift = time => 0.03 + 0.01 * time;
            IEnumerable<double> Rates(double[] shocks, double step)
            {
                double rate = Drift(0);
                for (double time = 0; time < 0.7; time += step)
                {
                    yield return rate;
                    rate += (Drift(time) - rate) * step + 0.01 * shocks[(int)(time / step)];
                }
            }
            """),
    ];

    public static readonly (string Id, string Body, string Members)[] Refused =
    [
        ("PAY008", "return Walk.Spots(z)[Steps];", "public static int Steps = 3;"),
        ("PAY011", "return Pay(z[0]);", "public Func<double, double> Pay = Math.Abs;"),
        ("PAY005", "var finals = new Dictionary<string, double> { [\"A\"] = z[0] }; return finals.Values.Max();", ""),
        ("PAY005", "var fixings = new SortedList<DateTime, double> { [default] = z[0] }; return fixings[default];", ""),
    ];
}
