using PayoffDsl.Generator.Tests.Oracle;

namespace PayoffDsl.Generator.Tests.Idioms;

internal static partial class IdiomCorpus
{
    private static PayoffProgram[] Objects =>
    [
        new(
            "StructsAreCopied",
            """
            State state = default;
            state.Spot = A;
            State before = state;
            foreach (double x in z) { if (x > 2) break; state.Move(x); }
            Spoil(state);
            Peek(in state);
            Shift(ref before);
            var pair = (State: state, Count: 1);
            pair.State.Move(B);
            return state.Spot + 2 * before.Spot + state.Moves + pair.State.Spot + (state with { Spot = B }).Spot;
            """,
            """
            struct State
            {
                public double Spot;
                public int Moves { get; set; }
                public void Move(double by) { Spot += by; Moves++; }
            }
            static void Spoil(State state) => state.Move(100);
            static void Peek(in State state) => state.Move(100);
            static void Shift(ref State state) => state.Move(state.Spot);
            """),
        new(
            "RecordsInALoop",
            """
            var state = new Note(A, 0) { Coupon = B };
            Note best = null;
            foreach (double x in z)
            {
                state = x > 1 ? state with { Paid = state.Paid + state.Coupon } : Step(state, x);
                if (x < 0 && (best is null || state.Spot > best.Spot)) best = state;
            }
            var (spot, paid) = state;
            return spot * paid + (best?.Spot ?? 5);
            """,
            """
            record Note(double Spot, double Paid) { public double Coupon { get; init; } = 1.5; }
            static Note Step(Note note, double x) => new(note.Spot * Math.Exp(0.1 * x), note.Paid);
            """),
        new(
            "ClassesAreShared",
            """
            Account first = new(A), alias = first, second = new(B);
            Account chosen = z[0] > 0 ? first : second;
            foreach (double x in z) chosen.Add(x);
            alias.Add(1);
            chosen.Inner.Total *= 2;
            second.Tally.Move(z[1]);
            return first.Balance + 3 * second.Balance + first.Inner.Total + second.Tally.Sum + second.Frozen.Sum;
            """,
            """
            struct Tally { public double Sum; public void Move(double by) => Sum += by; }
            class Box { public double Total = 0.5; }
            class Account(double opening)
            {
                public Tally Tally;
                public readonly Tally Frozen = new();
                public Box Inner { get; } = new();
                public double Balance => opening;
                public void Add(double x) { opening += x; Frozen.Move(x); Inner.Total += x * x; }
            }
            """),
        new(
            "OnlyAStructInItChanges",
            """
            Holder first = new(), alias = null;
            alias = first;
            first.Tally.Move(z[0] * A);
            return alias.Tally.Sum;
            """,
            """
            struct Tally { public double Sum; public void Move(double by) => Sum += by; }
            class Holder { public Tally Tally; }
            """),
        new(
            "PathClass",
            """
            var path = new Series(z.Length + 1, W);
            path[0] = A;
            for (int i = 0; i < z.Length; i++) path[i + 1] = path[i] * Math.Exp(0.1 * z[i]);
            return path[^1] + path.Mean() * path.Weight(1);
            """,
            """
            sealed class Series
            {
                private readonly double[] values, weights;
                private readonly List<double> seen = [];
                public Series(int length, double[] weights) : this(new double[length]) { this.weights = weights; }
                Series(double[] values) => this.values = values;
                public int Length => values.Length;
                public double this[int i] { get => values[i]; set { values[i] = value; seen.Add(value); } }
                public double Mean() => values.Average() + seen.Max();
                public double Weight(int i) => weights[i];
            }
            """),
        new(
            "Operators",
            """
            Pair sum = new(A, B);
            for (int i = 0; i < 3; i++) sum += z[i] * -new Pair(z[i + 3], W[i]);
            Pair same = z[0];
            return sum * same + 1;
            """,
            """
            readonly record struct Pair(double X, double Y)
            {
                public static Pair operator +(Pair a, Pair b) => new(a.X + b.X, a.Y + b.Y);
                public static Pair operator -(Pair a) => new(-a.X, -a.Y);
                public static Pair operator *(double k, Pair a) => new(k * a.X, k * a.Y);
                public static double operator *(Pair a, Pair b) => a.X * b.X + a.Y * b.Y;
                public static implicit operator Pair(double x) => new(x, 2 * x);
            }
            """),
        new(
            "MadeHierarchy",
            """
            Leg leg = Make(z[0] > 0, A);
            IPay both = new Both(new Both(leg, new Call(B)), new Capped(A, W[2]));
            double extra = (leg is Capped capped ? capped.At(B) : 0) + ((both as Leg)?.Scale ?? 2) + ((Call)leg).Scale;
            return extra + both.At(z[1]) + leg.At(z[2]) + leg.Scale + new Box<double>(z[3]).Item
                + new { Gain = z[4] }.Gain;
            """,
            """
            interface IPay { double At(double x); }
            abstract class Leg(double strike) : IPay
            {
                protected double Strike { get; } = strike;
                public virtual double Scale => 1;
                public abstract double At(double x);
            }
            class Call(double strike) : Leg(strike) { public override double At(double x) => Scale * (x - Strike); }
            class Capped : Call
            {
                readonly double cap;
                public Capped(double strike, double cap) : base(2 * strike) => this.cap = cap;
                public override double Scale => 3;
                public override double At(double x) => Math.Min(base.At(x), cap);
            }
            record Both(IPay First, IPay Second) : IPay { double IPay.At(double x) => First.At(x) - Second.At(x * x); }
            record Box<T>(T Item);
            static Leg Make(bool isPlain, double strike)
            {
                if (isPlain) return new Call(strike);
                return new Capped(strike, 0.4);
            }
            """),
    ];
}
