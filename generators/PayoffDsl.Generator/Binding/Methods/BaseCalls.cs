namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>
/// Only a type's own code can call past its override to <c>base</c>. Where the base member has no source to inline, the
/// method that makes such a call must run as it is.
/// </summary>
internal static class BaseCalls
{
    public static bool LeaveTheProject(IMethodSymbol method, SourceReader source)
    {
        bool Leaves(IMethodSymbol target) => MayBeOverridden(target, method.ContainingType)
            && (source.Read(target) is null
                ? !source.HasSource(target) || (target.AssociatedSymbol as IPropertySymbol)?.BackingField() is null
                : LeaveTheProject(target, source));
        return method.MethodKind != MethodKind.LocalFunction
            && source.Read(method)!.Block.Descendants().Select(Target).OfType<IMethodSymbol>().Any(Leaves);
    }

    public static void RequireNoOverride(IMethodSymbol target, INamedTypeSymbol caller, Location location)
    {
        if (MayBeOverridden(target, caller))
        {
            throw Refusals.Unsupported(
                location,
                $"'base' here to reach '{target.Describe()}', whose source is not in this project",
                "Make the call in an internal method of its own, with values that are the same on every path");
        }
    }

    private static bool MayBeOverridden(IMethodSymbol target, INamedTypeSymbol caller) =>
        target.IsPolymorphic() && !(caller.IsSealed && target.ImplementationIn(caller).Is(target));

    private static IMethodSymbol? Target(IOperation operation) => operation switch
    {
        IInvocationOperation { Instance.Syntax: BaseExpressionSyntax } call => call.TargetMethod,
        IPropertyReferenceOperation { Instance.Syntax: BaseExpressionSyntax } read => read.Property.GetMethod,
        _ => null,
    };
}
