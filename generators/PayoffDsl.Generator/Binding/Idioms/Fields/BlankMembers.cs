namespace PayoffDsl.Generator.Binding.Idioms.Fields;

/// <summary>Tells a field that is set aside as scratch from one that holds data.</summary>
internal static class BlankMembers
{
    /// <summary>Whether its type's code gives it only new arrays or lists with nothing in them.</summary>
    public static bool IsBlank(ISymbol member, SourceReader source)
    {
        member = member.AsWritten().OriginalDefinition;
        IEnumerable<SyntaxNode> initialisers = member.Syntax()
            .Select(syntax => (syntax as VariableDeclaratorSyntax)?.Initializer
                ?? (syntax as PropertyDeclarationSyntax)?.Initializer)
            .OfType<SyntaxNode>();
        IEnumerable<IOperation> assigned = member.ContainingType.Syntax()
            .SelectMany(type => type.DescendantNodes().OfType<AssignmentExpressionSyntax>())
            .Where(assignment => assignment.Left.DescendantTokens().Any(token => token.ValueText == member.Name))
            .Select(source.Operation)
            .OfType<IAssignmentOperation>()
            .Where(assignment => assignment.Target is ITupleOperation
                || (assignment.Target as IMemberReferenceOperation)?.Member.OriginalDefinition.Is(member) == true)
            .Select(assignment => assignment.Value);
        IOperation? InitialValue(SyntaxNode syntax) => (source.Operation(syntax) as ISymbolInitializerOperation)?.Value;
        List<IOperation?> values = [.. initialisers.Select(InitialValue), .. assigned];
        return source.HasSource(member) && values.Count > 0 && values.All(IsNewAndEmpty);
    }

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
