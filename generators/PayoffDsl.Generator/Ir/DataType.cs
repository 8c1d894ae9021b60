namespace PayoffDsl.Generator.Ir;

/// <summary>
/// The type of a value, by its name in C#. An enum is an int. Any other type is opaque: its values are the same on
/// every path, and the compiler only passes them to code that it does not look into.
/// </summary>
internal sealed record DataType(string Name)
{
    public static readonly DataType Double = new("double");
    public static readonly DataType Int = new("int");
    public static readonly DataType Bool = new("bool");

    public bool IsOpaque => Name is not ("double" or "int" or "bool");
}
