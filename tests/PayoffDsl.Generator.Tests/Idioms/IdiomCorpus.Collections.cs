using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.Idioms;

internal static partial class IdiomCorpus
{
    private static PayoffProgram[] Collections =>
    [
        new("ListGrows", """
            var path = new List<double> { A };
            for (int i = 0; i < 60; i++) path.Add(path[^1] * Math.Exp(0.01 * z[i % 6]));
            List<double> dates = new(4);
            while (dates.Count < 20) dates.Add(B * dates.Count);
            return path[path.Count - 1] + path.Average() * dates[19] + dates.Sum();
            """),
        new(
            "ListOfVaryingLength",
            """
            List<double> hits = [], alias = hits;
            for (int i = 0; i < 48; i++) if (z[i % 6] > A - 0.03 * i) Note(alias, z[i % 6] * B);
            double sum = 0;
            foreach (double hit in hits) sum = 0.9 * sum + hit;
            double[] copy = hits.ToArray();
            hits.Clear();
            hits.Add(A);
            return sum + copy.Length + (copy.Length > 0 ? copy[^1] : 0) + Last(hits) + Last(W);
            """,
            """
            static void Note(IList<double> hits, double x) => hits.Add(x);
            static double Last(IReadOnlyList<double> items) => items[items.Count - 1];
            """),
        new("ListEdits", """
            var left = z.ToArray().ToList();
            left.RemoveAt(z[0] > 0 ? 1 : 4);
            left.Insert(2, A);
            left.AddRange(W.Where(w => w > 0.6));
            left[0] += B;
            left.Reverse();
            double[] all = [B, .. left, .. W.Take(1)];
            List<double> sorted = [z[0] + 0.1, z[1] + 0.2, z[2] + 0.3];
            sorted.Sort();
            return all.Select((x, i) => x * i).Sum() + sorted[1];
            """),
        new(
            "ListsOfObjects",
            """
            var flows = new List<Flow>();
            var marks = new List<(int Step, double Spot)>();
            var states = new State[2];
            for (int i = 0; i < 6; i++)
            {
                if (z[i] > 0) flows.Add(new Flow(i, A * z[i]));
                marks.Add((i, z[i]));
                states[i & 1].Move(z[i]);
            }
            return flows.Sum(flow => flow.Amount * Math.Exp(B * flow.Time)) + marks.MaxBy(mark => mark.Spot).Step
                + states[0].Spot * states[1].Spot + (flows.FirstOrDefault()?.Amount ?? 3);
            """,
            """
            record Flow(int Time, double Amount);
            struct State { public double Spot; public void Move(double by) => Spot += by; }
            """),
        new("JaggedArrays", """
            var paths = new double[N][];
            for (int asset = 0; asset < N; asset++)
            {
                var row = new double[asset + 2];
                paths[asset] = row;
                row[0] = W[asset];
                for (int i = 1; i < paths[asset].Length; i++)
                    paths[asset][i] = row[i - 1] * Math.Exp(0.2 * z[asset + i]);
            }
            double[][] mixed = [W, paths[0], null];
            paths[0][1] += A;
            return paths.Min(row => row[^1]) + paths[z[0] > 0 ? 1 : 2][1] + mixed[z[1] > 0 ? 0 : 1][1]
                + (mixed[2] is null ? 1 : 0) + paths.SelectMany(row => row).Sum();
            """),
        new("ArraysThatOutliveTheirStep", """
            double[] now = [A, B];
            var history = new List<double[]>();
            foreach (double x in z)
            {
                var next = new double[2];
                next[0] += now[1] * x;
                next[1] += now[0] + x;
                if (x > -1) history.Add(now = next);
            }
            var cube = Enumerable.Range(0, 2)
                .Select(i => history.Select(h => W.Select(w => w * h[i]).ToArray()).ToArray())
                .ToArray();
            return now[0] + history.Sum(h => h[1]) + cube[1].Sum(row => row[2]);
            """),
        new(
            "ScratchFields",
            """
            spot = A;
            seen.Clear();
            for (int i = 0; i < 6; i++) { Step(z[i]); path[i] = spot + (i > 0 ? path[i - 1] : 0); }
            grid[1, 0] = z[0];
            rows[1][2] = z[1];
            own = new double[2];
            own[1] = B;
            return path.Average() + seen.Sum() + grid[1, 0] * rows[1][2] + rows[0].Length * own[1];
            """,
            """
            readonly double[] path = new double[6];
            readonly double[,] grid = new double[2, 2];
            readonly double[][] rows = [new double[1], new double[3]];
            readonly List<double> seen = new();
            double spot;
            double[] own;
            void Step(double x) { spot *= Math.Exp(0.1 * x); if (x > 0) seen.Add(spot); }
            """),
    ];
}
