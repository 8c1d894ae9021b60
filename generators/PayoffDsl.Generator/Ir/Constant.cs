namespace PayoffDsl.Generator.Ir;

/// <summary>A literal. For an opaque type it is C# text. Null is a value that no running lane reads.</summary>
internal sealed class Constant(DataType type, object? literal) : Value(type)
{
    public static Constant Zero => Of(0.0);

    public static Constant True => Of(true);

    public static Constant False => Of(false);

    public object? Literal { get; } = literal;

    // By bits, so that 0 and -0 differ.
    private object? Key => Literal is double number ? BitConverter.DoubleToInt64Bits(number) : Literal;

    public static Constant Of(double value) => new(DataType.Double, value);

    public static Constant Of(int value) => new(DataType.Int, value);

    public static Constant Of(bool value) => new(DataType.Bool, value);

    public static Constant Undefined(DataType type) => new(type, null);

    public override bool Equals(object? obj) => obj is Constant other && Type == other.Type && Equals(Key, other.Key);

    public override int GetHashCode() => Key?.GetHashCode() ?? 0;
}
