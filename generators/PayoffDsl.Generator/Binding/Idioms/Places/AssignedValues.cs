namespace PayoffDsl.Generator.Binding.Idioms.Places;

/// <summary>Finds what a type's own code puts into one of its members.</summary>
internal static class AssignedValues
{
    public static List<IOperation?> Of(ISymbol member, SourceReader source)
    {
        if (!source.HasSource(member))
        {
            return [];
        }

        member = member.AsWritten().OriginalDefinition;
        IEnumerable<IOperation?> initial = member.Syntax()
            .Select(syntax => (syntax as VariableDeclaratorSyntax)?.Initializer
                ?? (syntax as PropertyDeclarationSyntax)?.Initializer)
            .OfType<SyntaxNode>()
            .Select(syntax => (source.Operation(syntax) as ISymbolInitializerOperation)?.Value);
        IEnumerable<IOperation> assigned = member.ContainingType.Syntax()
            .SelectMany(type => type.DescendantNodes().OfType<AssignmentExpressionSyntax>())
            .Where(assignment => assignment.Left.DescendantTokens().Any(token => token.ValueText == member.Name))
            .Select(source.Operation)
            .OfType<IAssignmentOperation>()
            .Where(assignment => assignment.Target is ITupleOperation
                || (assignment.Target as IMemberReferenceOperation)?.Member.OriginalDefinition.Is(member) == true)
            .Select(assignment => assignment.Value);
        return [.. initial, .. assigned];
    }
}
