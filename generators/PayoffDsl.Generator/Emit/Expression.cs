namespace PayoffDsl.Generator.Emit;

/// <summary>C#'s levels of operator, loosest first.</summary>
internal enum Precedence
{
    Conditional,
    Logical,
    Comparison,
    Shift,
    Additive,
    Multiplicative,
    Unary,
    Primary,
}

/// <summary>The text of an expression, with what is needed to put it inside another.</summary>
internal sealed record Expression(string Text, DataType Type, bool IsVector, Precedence Precedence = Precedence.Primary)
{
    /// <summary>For arithmetic between two operands, its parts, which may make a compound assignment.</summary>
    public (string Left, string Symbol, string Right)? Compound { get; init; }

    /// <summary>For a negation, what is negated.</summary>
    public Expression? Negated { get; init; }

    public static string TypeName(DataType type, bool isVector) =>
        !isVector ? type.Name : type == DataType.Int ? "IntLanes" : "Lanes";

    public static Expression Of(Constant constant)
    {
        string text = constant.Literal switch
        {
            double number => Literals.Number(number),
            int.MinValue => "int.MinValue",
            int number => Literals.Number(number),
            bool truth => truth ? "true" : "false",
            string code => code,
            _ when constant.Type == DataType.Double => "0.0",
            _ when constant.Type == DataType.Int => "0",
            _ => constant.Type == DataType.Bool ? "false" : $"default({constant.Type.Name})",
        };
        return new(text, constant.Type, false, text[0] is '-' or '(' ? Precedence.Unary : Precedence.Primary);
    }

    /// <summary>Returns the text, in parentheses if it binds more loosely than this.</summary>
    public string At(Precedence least) => Precedence < least ? $"({Text})" : Text;

    /// <summary>Returns it on every lane.</summary>
    public Expression Broadcast() => IsVector ? this : new(
        Text switch
        {
            "0.0" or "false" => "Lanes.Zero",
            "1.0" => "Lanes.One",
            "true" => "Lanes.AllBitsSet",
            _ => Type == DataType.Bool ? $"LaneMath.Mask({Text})" : $"Simd.Create({Text})",
        },
        Type,
        true);

    public Expression As(bool vector) => vector ? Broadcast() : this;

    public override string ToString() => Text;
}
