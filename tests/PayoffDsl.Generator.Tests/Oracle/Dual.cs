namespace PayoffDsl.Generator.Tests.Oracle;

/// <summary>
/// A number with its derivative in one direction: forward mode, which shares no code with the generator. It also
/// bounds how far vector functions that differ in the last place may move it, and notes any decision that they could
/// flip.
/// </summary>
/// <param name="Value">The number.</param>
/// <param name="Slope">Its derivative.</param>
/// <param name="Error">The bound on the number.</param>
/// <param name="Size">The sum of the sizes of the derivative's terms, which is the scale of its rounding error.</param>
public readonly record struct Dual(double Value, double Slope = 0, double Error = 0, double Size = 0)
    : IComparable<Dual>
{
    public const double Ulp = 2.3e-16;

    [ThreadStatic]
    private static bool tooCloseToCall;

    public static bool TooCloseToCall { get => tooCloseToCall; set => tooCloseToCall = value; }

    public static implicit operator Dual(double value) => new(value);

    public static explicit operator int(Dual x) => (int)DualMath.Truncate(x).Value;

    public static Dual operator +(Dual x) => x;

    public static Dual operator -(Dual x) => x with { Value = -x.Value, Slope = -x.Slope };

    public static Dual operator ++(Dual x) => x + 1;

    public static Dual operator --(Dual x) => x - 1;

    public static Dual operator +(Dual x, Dual y) => Of(x.Value + y.Value, 0, (x, 1), (y, 1));

    public static Dual operator -(Dual x, Dual y) => Of(x.Value - y.Value, 0, (x, 1), (y, -1));

    public static Dual operator *(Dual x, Dual y) => Of(x.Value * y.Value, 0, (x, y.Value), (y, x.Value));

    public static Dual operator /(Dual x, Dual y) =>
        Of(x.Value / y.Value, 0, (x, 1 / y.Value), (y, -x.Value / y.Value / y.Value));

    public static Dual operator %(Dual x, Dual y) => Of(x.Value % y.Value, 0, (x, 1), (y, -Times(x, y)));

    public static bool operator <(Dual x, Dual y) => Decide(x, y).Value < y.Value;

    public static bool operator >(Dual x, Dual y) => Decide(x, y).Value > y.Value;

    public static bool operator <=(Dual x, Dual y) => Decide(x, y).Value <= y.Value;

    public static bool operator >=(Dual x, Dual y) => Decide(x, y).Value >= y.Value;

    /// <summary>Applies the chain rule.</summary>
    /// <param name="value">The result.</param>
    /// <param name="ulps">How far a vector form of the function may be from the scalar one.</param>
    /// <param name="arguments">Each argument with the partial derivative in it.</param>
    public static Dual Of(double value, double ulps, params ReadOnlySpan<(Dual Argument, double Partial)> arguments)
    {
        double slope = 0, error = 0, size = 0;
        foreach (var (argument, partial) in arguments)
        {
            slope += argument.Slope == 0 ? 0 : partial * argument.Slope;
            size += argument.Size == 0 ? 0 : (Math.Abs(partial) + (ulps * 1e-7)) * argument.Size;
            error += argument.Error == 0 ? 0 : Math.Abs(partial) * argument.Error;
        }

        return new Dual(value, slope, error + ((ulps + (error > 0 ? 1 : 0)) * Ulp * Math.Abs(value)), size);
    }

    public bool Equals(Dual other) => Decide(this, other).Value == other.Value;

    public override int GetHashCode() => Value.GetHashCode();

    public int CompareTo(Dual other) => Decide(this, other).Value.CompareTo(other.Value);

    private static double Times(Dual x, Dual y)
    {
        _ = DualMath.Truncate(x / y);
        return Math.Round((x.Value - (x.Value % y.Value)) / y.Value);
    }

    private static Dual Decide(Dual x, Dual y)
    {
        tooCloseToCall |= Math.Abs(x.Value - y.Value) < 4 * (x.Error + y.Error);
        return x;
    }
}
