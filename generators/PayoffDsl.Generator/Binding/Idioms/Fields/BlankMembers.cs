using PayoffDsl.Generator.Binding.Idioms.Places;

namespace PayoffDsl.Generator.Binding.Idioms.Fields;

/// <summary>Tells a field that is set aside as scratch from one that holds data.</summary>
internal static class BlankMembers
{
    /// <summary>Whether its type's code gives it only new arrays or lists with nothing in them.</summary>
    public static bool IsBlank(ISymbol member, SourceReader source) =>
        AssignedValues.Of(member, source) is { Count: > 0 } values && values.All(IsNewAndEmpty);

    private static bool IsNewAndEmpty(IOperation? value) => value switch
    {
        IConversionOperation { OperatorMethod: null } conversion => IsNewAndEmpty(conversion.Operand),
        IArrayCreationOperation array => array.Initializer?.ElementValues.All(IsNewAndEmpty) ?? true,
        ICollectionExpressionOperation collection => collection.Elements.All(IsNewAndEmpty),
        IObjectCreationOperation { Initializer: null } list =>
            list.Type.IsList() && list.Arguments.All(capacity => capacity.Value.Type.AsScalar() is not null),
        _ => false,
    };
}
