namespace PayoffDsl.Generator.Binding;

/// <summary>Ends the binding of one statement. It has no rule when the fault has already been reported.</summary>
internal sealed class RefusalException(
    DiagnosticDescriptor? rule = null, Location? location = null, string first = "", string second = "") : Exception
{
    public Problem? ToProblem(SiteTable sites) => rule is null ? null : new(rule, sites.Add(location!), first, second);
}

/// <summary>Refuses what is outside the language, at its place.</summary>
internal static class Refusals
{
    /// <summary>A statement is marked by its keyword, and anything else by all of its text.</summary>
    public static Location Location(this IOperation operation) =>
        operation is ITryOperation or ILockOperation or IUsingOperation or ILoopOperation
            ? operation.Syntax.GetFirstToken().GetLocation()
            : operation.Syntax.GetLocation();

    public static RefusalException Unsupported(Location location, string what, string instead) =>
        new(Rules.Unsupported, location, what, instead);

    public static RefusalException Unsupported(IOperation operation)
    {
        (string what, string instead) = UnsupportedConstructs.Describe(operation);
        return Unsupported(operation.Location(), what, instead);
    }

    public static void RefuseExtensionBlock(ISymbol member, Location location)
    {
        // The Roslyn that the generator is built against has no name for this kind of type.
        if (member.ContainingType.TypeKind
            is not (TypeKind.Class or TypeKind.Struct or TypeKind.Interface or TypeKind.Delegate or TypeKind.Enum))
        {
            throw Unsupported(
                location, "a member of an extension block", "Write it as a static method with a 'this' parameter");
        }
    }
}
