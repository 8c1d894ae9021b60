using System.Reflection;

namespace PayoffDsl.Generator.Tests.Idioms;

/// <summary>The Greeks are those on the path whose normals are all 0.5, worked out by hand.</summary>
public class VirtualCallTests
{
    private const string Source = """
        using PayoffDsl;
        public interface IPay { double At(double spot); }
        public abstract class Vanilla(double strike) : IPay
        {
            public double Strike { get; } = strike;
            public virtual double Size => 1;
            public abstract double At(double spot);
        }
        public class Call(double strike) : Vanilla(strike)
        {
            public override double At(double spot) => Size * Math.Max(spot - Strike, 0);
        }
        public class Capped(double strike, double cap) : Call(strike)
        {
            public override double Size => 3;
            public override double At(double spot) => Math.Min(base.At(spot), cap);
        }
        public class Doubled(double level) : IPay
        {
            readonly double twice = 2 * level;
            public double At(double spot) => twice * spot;
        }
        public record Put(double Strike) : IPay { double IPay.At(double spot) => Math.Max(Strike - spot, 0); }
        public record struct Curve(double[] Levels) : IPay { public double At(double spot) => Levels[1] * spot; }
        public record Less(IPay Long, IPay Short) : IPay { public double At(double x) => Long.At(x) - Short.At(x); }
        public class Noisy : IPay { public double At(double spot) => spot + Random.Shared.NextDouble(); }
        public class Wrapped<T> : IPay { public double At(double spot) => spot; }
        public record Times<T>(T Inner, double By) : IPay where T : IPay
            { public double At(double spot) => By * Inner.At(spot); }

        [Payoff]
        public partial record Note(IPay Pay, double Scale = 2)
        {
            public int Dimension => 1;
            public double Evaluate(ReadOnlySpan<double> z) => Pay.At(Scale * z[0]);
        }

        [Payoff]
        public partial record Mixed(Vanilla Pay)
        {
            public int Dimension => 1;
            public double Evaluate(ReadOnlySpan<double> z) => Pay.At(z[0]) + 10 * Pay.Strike;
        }

        [Payoff]
        public partial record Generic<T>(T Pay) where T : struct, IPay
        {
            public int Dimension => 1;
            public double Evaluate(ReadOnlySpan<double> z) => Pay.At(z[0]);
        }

        [Payoff]
        public partial record Strip(List<IPay> Legs)
        {
            public int Dimension => 2;
            public double Evaluate(ReadOnlySpan<double> z)
            {
                double spot = z[0] * z[1];
                return Legs.Sum(leg => leg.At(spot));
            }
        }

        [Payoff]
        public partial record LookedUp(Dictionary<string, IPay> Legs)
        {
            public int Dimension => 1;
            public double Evaluate(ReadOnlySpan<double> z) => Legs["long"].At(z[0]);
        }

        [Payoff]
        public partial record Chosen(Put[] Legs)
        {
            public int Dimension => 1;
            public double Evaluate(ReadOnlySpan<double> z)
            {
                double x = z[0];
                return Legs.First(leg => leg.Strike > x).Strike + 10 * Legs.MaxBy(leg => leg.Strike * x)!.Strike;
            }
        }

        [Payoff]
        public abstract partial class Option(double spot)
        {
            public int Dimension => 1;
            protected virtual double Notional => 1;
            public double Evaluate(ReadOnlySpan<double> z) => Notional * Pay([spot * z[0]]);
            protected abstract double Pay(List<double> path);
        }
        public sealed class Forward(double spot, double strike) : Option(spot)
        {
            protected override double Notional => 5;
            protected override double Pay(List<double> path) => path[0] - strike;
        }

        public static class Trades
        {
            public static IPayoff Call => new Note(new Call(0.25));
            public static IPayoff Capped => new Note(new Capped(0.25, 0.5));
            public static IPayoff Put => new Note(new Put(1.5));
            public static IPayoff Curve => new Note(new Curve([7, 3]));
            public static IPayoff Spread => new Note(new Less(new Call(0.25), new Put(1.5)));
            public static IPayoff Mixed => new Mixed(new Capped(0.25, 9));
            public static IPayoff Generic => new Generic<Curve>(new([7, 3]));
            public static IPayoff Derived => new Forward(4, 1);
            public static IPayoff Doubled => new Note(new Doubled(3));
            public static IPayoff Strip =>
                new Strip([new Call(0.1), new Capped(-0.1, 0.5), new Put(1)]);
            public static IPayoff LookedUp => new LookedUp(new() { ["long"] = new Capped(-0.1, 0.5) });
            public static IPayoff Chosen => new Chosen([new(0), new(1), new(2)]);
            public static IPayoff Noisy => new Note(new Noisy());
            public static IPayoff Wrapped => new Note(Wrap(1));
            public static IPayoff WrappedLeg => new Strip([Wrap(1)]);
            public static IPayoff Missing => new Note(null!);
            public static IPayoff Times => new Note(new Times<Put>(new(1.5), 3));
            static IPay Wrap<T>(T _) => new Wrapped<T>();
        }
        """;

    private static readonly Lazy<Assembly> Compiled = new(() => new Build(Source).Load());

    [Theory]
    [InlineData("Call", "Pay.Strike -1, Scale 0.5")]
    [InlineData("Capped", "Pay.Strike 0, Pay.cap 1, Scale 0")]
    [InlineData("Put", "Pay.Strike 1, Scale -0.5")]
    [InlineData("Curve", "Pay.Levels[0] 0, Pay.Levels[1] 1, Scale 1.5")]
    [InlineData("Spread", "Pay.Long.Strike -1, Pay.Short.Strike -1, Scale 1")]
    [InlineData("Mixed", "Pay.Strike 7, Pay.cap 0")]
    [InlineData("Generic", "Pay.Levels[0] 0, Pay.Levels[1] 0.5")]
    [InlineData("Strip", "Legs[0].Strike -1, Legs[1].Strike 0, Legs[1].cap 1, Legs[2].Strike 1")]
    [InlineData("Chosen", "Legs[0].Strike 0, Legs[1].Strike 1, Legs[2].Strike 10")]
    [InlineData("Times", "Pay.Inner.Strike 3, Pay.By 0.5, Scale -1.5")]
    [InlineData("Derived", "spot 2.5, strike -5")]
    public void TheGreeksAreThoseOfTheTypeThatIsGiven(string trade, string expected)
    {
        Snippet.AssertFollowsItsMethod(Trade(trade));
        IEnumerable<string> greeks = Snippet.Greeks(Trade(trade))
            .Select(greek => FormattableString.Invariant($"{greek.Key} {(greek.Value is 0.0 ? 0 : greek.Value)}"));
        Assert.Equal(expected, string.Join(", ", greeks));
    }

    [Fact]
    public void AMemberOfABaseTypeCanBeMoved()
    {
        // The payoff is Math.Min(3 * Math.Max(z - Strike, 0), 9) + 10 * Strike.
        var options = new PricingOptions { Samples = 1 << 20, SecondOrder = ["Pay.Strike"] };
        Greek second = MonteCarlo.Greeks(Trade("Mixed"), options)["Pay.Strike", "Pay.Strike"];
        Assert.Equal(3 * (Gaussian.Pdf(0.25) - Gaussian.Pdf(3.25)), second.Value, 0.1);
    }

    [Fact]
    public void AGreekThatAnImplementationHidesIsRefused()
    {
        Dictionary<string, object> greeks = Snippet.Greeks(Trade("Doubled"));
        Assert.Contains("twice is computed from it", (string)greeks["Pay.level"]);
        Assert.Equal(3.0, greeks["Scale"]);
    }

    [Fact]
    public void AnObjectThatUnseenCodeReturnsIsInlinedToo() => Snippet.AssertFollowsItsMethod(Trade("LookedUp"));

    [Theory]
    [InlineData("Noisy", "IPay.At on Pay, whose type is Noisy. Its code is outside the payoff language. 'Random.Next")]
    [InlineData("Wrapped", "whose type is Wrapped`1[System.Int32]. Its code was not compiled")]
    [InlineData("WrappedLeg", "whose type is Wrapped`1[System.Int32]. Its code was not compiled")]
    [InlineData("Missing", "Pay is null")]
    public void AnImplementationThatWasNotCompiledIsNamed(string trade, string message)
    {
        IPayoff payoff = Trade(trade);
        void Evaluate() => payoff.EvaluateBatch(new double[payoff.Dimension], new double[1]);
        Assert.Contains(message, Assert.Throws<InvalidOperationException>(Evaluate).Message);
    }

    private static IPayoff Trade(string name) =>
        (IPayoff)Compiled.Value.GetType("Trades").GetProperty(name).GetValue(null);
}
