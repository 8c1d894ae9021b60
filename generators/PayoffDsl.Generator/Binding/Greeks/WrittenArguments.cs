namespace PayoffDsl.Generator.Binding.Greeks;

/// <summary>Finds the arrays, objects and variables that a call may write into.</summary>
internal static class WrittenArguments
{
    // It ends the search of a helper that calls itself. A deeper call is taken to write, which is the safe side.
    private const int DeepestCall = 4;

    public static IEnumerable<IOperation> Of(IInvocationOperation call, SourceReader source, int depth = 0)
    {
        IMethodSymbol method = call.TargetMethod;
        foreach (IArgumentOperation argument in call.Arguments)
        {
            if (argument.Parameter is { } parameter
                && (parameter.RefKind is RefKind.Ref or RefKind.Out
                    || (IsWritable(parameter.Type) && MayWrite(method, parameter, source, depth))))
            {
                yield return argument.Value;
            }
        }

        bool changesReceiver = ForbiddenMembers.ChangesCollection(method)
            || (method.ReturnsVoid && method.Name is not ("CopyTo" or "ForEach") && !IsReadOnly(method, source));
        if (changesReceiver && call.Instance is { } receiver and not IInstanceReferenceOperation)
        {
            yield return receiver;
        }
    }

    private static bool IsWritable(ITypeSymbol? type) =>
        type is { IsReferenceType: true, SpecialType: not SpecialType.System_Object } or { Name: "Span" };

    /// <summary>Whether a method's source shows that it assigns nothing but its own locals.</summary>
    private static bool IsReadOnly(IMethodSymbol method, SourceReader source) =>
        source.Read(method) is { } body && !body.Block.Descendants().Any(operation =>
            operation is IAssignmentOperation { Target: not ILocalReferenceOperation }
                or IInvocationOperation { Instance: not null, TargetMethod.ReturnsVoid: true });

    private static bool MayWrite(IMethodSymbol method, IParameterSymbol parameter, SourceReader source, int depth)
    {
        if (depth > DeepestCall || source.Read(method) is not { } body)
        {
            return depth > DeepestCall
                || (method.ReturnsVoid
                    && parameter.Name is not ("source" or "sourceArray")
                    && !method.Name.StartsWith("Throw", StringComparison.Ordinal));
        }

        bool IsPassed(IOperation? value) => ValueShapes.Containers(value)
            .OfType<IParameterReferenceOperation>()
            .Any(reference => reference.Parameter.Is(parameter.OriginalDefinition));
        return body.Block.Descendants().Any(operation => operation switch
        {
            IAssignmentOperation assignment => assignment.Target.DescendantsAndSelf()
                .Where(part => part is not IParameterReferenceOperation && ValueShapes.IsContinuous(part))
                .Any(IsPassed),
            IVariableInitializerOperation alias =>
                (IsWritable(alias.Value.Type) || alias.Parent is IVariableDeclaratorOperation { Symbol.IsRef: true })
                    && IsPassed(alias.Value),
            IInvocationOperation inner => Of(inner, source, depth + 1).Any(IsPassed),
            _ => false,
        });
    }
}
