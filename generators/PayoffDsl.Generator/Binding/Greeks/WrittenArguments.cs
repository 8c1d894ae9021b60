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

        bool changesReceiver = ForbiddenMembers.ChangesCollection(method) || MayChangeItsObject(method, source, depth);
        if (changesReceiver && call.Instance is { } receiver and not IInstanceReferenceOperation)
        {
            yield return receiver;
        }
    }

    private static bool IsWritable(ITypeSymbol? type) =>
        type is { IsReferenceType: true, SpecialType: not SpecialType.System_Object } or { Name: "Span" };

    /// <summary>False if a method's source shows that it writes only to its arguments and to what it makes.</summary>
    private static bool MayChangeItsObject(IMethodSymbol method, SourceReader source, int depth)
    {
        if (method.IsStatic || depth > DeepestCall || source.Read(method) is not { } body)
        {
            return !method.IsStatic && method.ReturnsVoid && method.Name is not ("CopyTo" or "ForEach");
        }

        bool IsFresh(ILocalSymbol local) => !local.IsRef && !body.Reassigned.Contains(local) && body.Block.Descendants()
            .Any(operation => operation is IVariableDeclaratorOperation { Initializer.Value: var value } declarator
                && declarator.Symbol.Is(local)
                && ValueShapes.IsCreation(value));
        bool MayBeOwn(IOperation part) => ValueShapes.Containers(part).Last() switch
        {
            ITupleOperation tuple => tuple.Elements.Any(IsOwnTarget),
            ILocalReferenceOperation reference => !IsFresh(reference.Local),
            IParameterReferenceOperation { Parameter.ContainingSymbol: var owner } =>
                owner is IMethodSymbol { MethodKind: MethodKind.Constructor },
            IInstanceReferenceOperation self => self.ReferenceKind == InstanceReferenceKind.ContainingTypeInstance,
            var other => other is not IDiscardOperation && !ValueShapes.IsCreation(other),
        };
        bool IsOwnTarget(IOperation target) => ValueShapes.IsContinuous(target)
            && target is not (ILocalReferenceOperation { Local.IsRef: false } or IDeclarationExpressionOperation)
            && MayBeOwn(target);
        return body.Block.Descendants().Any(operation => operation switch
        {
            IAssignmentOperation assignment => IsOwnTarget(assignment.Target),
            IInvocationOperation inner =>
                Of(inner, source, depth + 1).Any(part => IsWritable(part.Type) ? MayBeOwn(part) : IsOwnTarget(part))
                || (inner.Instance is IInstanceReferenceOperation
                    && MayChangeItsObject(inner.TargetMethod, source, depth + 1)),
            _ => false,
        });
    }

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
