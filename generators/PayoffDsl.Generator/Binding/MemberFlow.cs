using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace PayoffDsl.Generator.Binding;

/// <summary>
/// Finds what each member of a type is made from, by its initialisers, constructors, setters and other methods. It
/// errs towards finding too much, since a missed source would make a Greek silently wrong.
/// </summary>
internal sealed class MemberFlow
{
    private readonly SourceReader source;
    private readonly List<INamedTypeSymbol> lineage;
    private readonly Dictionary<ISymbol, List<(ISymbol Source, bool IsCopy)>> edges = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, List<ISymbol>> aliases = new(SymbolEqualityComparer.Default);

    public MemberFlow(ITypeSymbol type, SourceReader source)
    {
        this.source = source;
        lineage = [.. type.Lineage().Where(source.HasSource).Select(ancestor => ancestor.OriginalDefinition)];
        foreach (INamedTypeSymbol ancestor in lineage)
        {
            foreach (ISymbol member in ancestor.GetMembers().Where(member => !member.IsStatic))
            {
                foreach (SyntaxReference reference in member.DeclaringSyntaxReferences)
                {
                    Visit(member, reference.GetSyntax());
                }
            }
        }
    }

    /// <summary>Lists everything that a symbol's value may be computed from.</summary>
    public HashSet<ISymbol> Sources(ISymbol symbol) => Walk(symbol).Found;

    /// <summary>Whether a symbol only ever holds an unchanged copy of what a caller passed in, or a constant.</summary>
    public bool IsGiven(ISymbol symbol) => Walk(symbol).AllCopies;

    private (HashSet<ISymbol> Found, bool AllCopies) Walk(ISymbol symbol)
    {
        var found = new HashSet<ISymbol>(SymbolEqualityComparer.Default);
        var pending = new Stack<ISymbol>([symbol.OriginalDefinition]);
        bool allCopies = true;
        while (pending.Count > 0)
        {
            foreach ((ISymbol next, bool isCopy) in edges.Find(pending.Pop()) ?? [])
            {
                allCopies &= isCopy || next.Is(symbol.OriginalDefinition);
                if (!next.Is(symbol.OriginalDefinition) && found.Add(next))
                {
                    pending.Push(next);
                }
            }
        }

        return (found, allCopies);
    }

    private void Add(ISymbol target, ISymbol from, bool isCopy) => edges.GetOrAdd(target.OriginalDefinition, () => []).Add((from.OriginalDefinition, isCopy));

    private void Flow(ISymbol? target, IOperation value, bool mayCopy)
    {
        if (target is not null && IsContinuous(target))
        {
            bool isCopy = mayCopy && Uncopied(value) is IParameterReferenceOperation;
            foreach (ISymbol from in Mentioned(isCopy ? Uncopied(value) : value))
            {
                Add(target, from, isCopy);
            }
        }
    }

    private void Visit(ISymbol member, SyntaxNode syntax)
    {
        SyntaxNode? code = syntax switch
        {
            VariableDeclaratorSyntax field => field.Initializer,
            PropertyDeclarationSyntax property => property.Initializer,
            TypeDeclarationSyntax type => type.BaseList?.Types.OfType<PrimaryConstructorBaseTypeSyntax>().FirstOrDefault(),
            ParameterSyntax => null,
            _ => syntax,
        };
        if (syntax is ParameterSyntax && member is IPropertySymbol
            && member.ContainingType.PrimaryConstructor()?.Parameters.FirstOrDefault(parameter => parameter.Name == member.Name) is { } positional)
        {
            Add(member, positional, isCopy: true);
        }

        foreach (IOperation operation in (code is null ? null : source.Operation(code)).DescendantsAndSelf())
        {
            Visit(member, operation);
        }
    }

    private void Visit(ISymbol member, IOperation operation)
    {
        switch (operation)
        {
            case IFieldInitializerOperation or IPropertyInitializerOperation:
                Flow(member, ((ISymbolInitializerOperation)operation).Value, mayCopy: true);
                break;
            case IVariableDeclaratorOperation declarator when declarator.GetVariableInitializer() is { } initializer:
                Flow(declarator.Symbol, initializer.Value, mayCopy: true);
                NoteAlias(declarator.Symbol, initializer.Value);
                break;
            case IAssignmentOperation assignment:
                Assign(assignment.Target, assignment.Value, assignment is not ICompoundAssignmentOperation);
                break;
            case IForEachLoopOperation loop:
                loop.Locals.ToList().ForEach(local => Flow(local, loop.Collection, mayCopy: false));
                break;
            case IReturnOperation { ReturnedValue: { } value } when member is IMethodSymbol method:
                Flow(method.AssociatedSymbol ?? method, value, mayCopy: false);
                break;
            case IInvocationOperation call:
                Call(call);
                break;
        }
    }

    private void Assign(IOperation target, IOperation value, bool mayCopy)
    {
        if (target is IDeclarationExpressionOperation declaration)
        {
            Assign(declaration.Expression, value, mayCopy);
        }
        else if (target is ITupleOperation targets)
        {
            for (int i = 0; i < targets.Elements.Length; i++)
            {
                bool isParallel = Uncopied(value) is ITupleOperation;
                Assign(targets.Elements[i], isParallel ? ((ITupleOperation)Uncopied(value)).Elements[i] : value, mayCopy && isParallel);
            }
        }
        else if (target is IPropertyReferenceOperation { Property: { SetMethod: { } setter } property, Instance: IInstanceReferenceOperation }
            && source.Read(setter) is not null)
        {
            Flow(setter.Parameters[^1], value, mayCopy);
            Flow(property.BackingField() is null ? null : property, value, mayCopy);
        }
        else if (Named(target) is { } whole and not ILocalSymbol { IsRef: true })
        {
            Flow(whole, value, mayCopy);
            NoteAlias(whole, value);
        }
        else
        {
            FlowInto(Holder(target), value);
        }
    }

    /// <summary>Notes that a local is another name for an array or a variable.</summary>
    private void NoteAlias(ISymbol target, IOperation value)
    {
        if (target is ILocalSymbol { Type: { IsReferenceType: true } or { IsRefLikeType: true } } or ILocalSymbol { IsRef: true }
            && value is not IArrayElementReferenceOperation { Indices: [IRangeOperation] } && Holder(value) is { } original)
        {
            aliases.GetOrAdd(target, () => []).AddRange([original, .. aliases.Find(original) ?? []]);
        }
    }

    /// <summary>Notes a write to part of something, which reaches whatever it is another name for.</summary>
    private void FlowInto(ISymbol? holder, IOperation value)
    {
        foreach (ISymbol target in holder is null ? [] : (aliases.Find(holder) ?? []).Append(holder))
        {
            Flow(target, value, mayCopy: false);
        }
    }

    private void Call(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        bool isOwn = lineage.Any(ancestor => ancestor.Is(method.ContainingType.OriginalDefinition)) && !method.IsStatic;

        // Anyone may call a public constructor, so what it is given counts as given.
        bool isFreshStart = method is { MethodKind: MethodKind.Constructor, DeclaredAccessibility: Accessibility.Public }
            && method.ContainingType.OriginalDefinition.Is(lineage[0]);
        foreach (IArgumentOperation argument in call.Arguments.Where(argument => isOwn && !isFreshStart && argument.Parameter is not null))
        {
            Flow(argument.Parameter, argument.Value, mayCopy: true);
        }

        // A call for its effect may fill any array or variable that it is handed, from anything else that it is handed.
        IEnumerable<IOperation?> handed = call.Arguments
            .Where(argument => argument.Parameter is { RefKind: RefKind.Ref or RefKind.Out } || (IsWritable(argument.Parameter?.Type) && MayWrite(method, argument.Parameter!)))
            .Select(argument => argument.Value)
            .Append(method.ReturnsVoid && method.Name != "CopyTo" && IsWritable(call.Instance?.Type) ? call.Instance : null);
        foreach (ISymbol? target in handed.Select(Holder).Where(target => target is not IParameterSymbol { RefKind: RefKind.None }))
        {
            FlowInto(target, call);
        }
    }

    /// <summary>Whether a method may write into an array or an object that it is passed.</summary>
    private bool MayWrite(IMethodSymbol method, IParameterSymbol parameter, int depth = 0)
    {
        const int DeepestCall = 4;
        if (source.Read(method) is not { } body || depth > DeepestCall)
        {
            return (method.ReturnsVoid && parameter.Name is not ("source" or "sourceArray") && !method.Name.StartsWith("Throw", StringComparison.Ordinal))
                || depth > DeepestCall;
        }

        bool IsPassed(IOperation? value) => Holder(value).Is(parameter.OriginalDefinition);
        return body.Block.Descendants().Any(operation => operation switch
        {
            IAssignmentOperation assignment => assignment.Target.DescendantsAndSelf().Any(part => Named(part) is null && IsPassed(part) && part.Type.AsScalar() != DataType.Int),
            IVariableInitializerOperation alias => IsWritable(alias.Value.Type) && IsPassed(alias.Value),
            IArgumentOperation { Parameter: { } inner, Parent: IInvocationOperation call } argument => IsPassed(argument.Value)
                && (inner.RefKind is RefKind.Ref or RefKind.Out || (IsWritable(inner.Type) && MayWrite(call.TargetMethod, inner, depth + 1))),
            IInvocationOperation { TargetMethod: { ReturnsVoid: true, Name: not "CopyTo" } } call => IsPassed(call.Instance),
            _ => false,
        });
    }

    private static bool IsWritable(ITypeSymbol? type) => type is { IsReferenceType: true, SpecialType: not SpecialType.System_Object } or { Name: "Span" };

    /// <summary>Whether a derivative could flow through it.</summary>
    private static bool IsContinuous(ISymbol symbol) => (symbol.ValueType() ?? (symbol as IMethodSymbol)?.ReturnType) is { SpecialType: not SpecialType.System_String } type
        && ((type.AsOptional() ?? type).AsScalar() ?? type.AsSequence()?.Element ?? DataType.Double) == DataType.Double;

    /// <summary>Looks through what only checks or copies a value.</summary>
    private static IOperation Uncopied(IOperation value) => value switch
    {
        IConversionOperation { OperatorMethod: null } conversion => Uncopied(conversion.Operand),
        ICoalesceOperation coalesce => Uncopied(coalesce.Value),
        IConditionalOperation { WhenFalse: { } other } choice when Uncopied(other) is IThrowOperation => Uncopied(choice.WhenTrue),
        IConditionalOperation { WhenFalse: { } other } choice when Uncopied(choice.WhenTrue) is IThrowOperation => Uncopied(other),
        ICollectionExpressionOperation { Elements: [ISpreadOperation spread] } => Uncopied(spread.Operand),
        IInvocationOperation { TargetMethod.Name: "ToArray" or "ToList" or "ToImmutableArray" or "Clone" } call
            when (call.Instance ?? call.Arguments.FirstOrDefault()?.Value) is { } copied => Uncopied(copied),
        _ => value,
    };

    private IEnumerable<ISymbol> Mentioned(IOperation value)
    {
        var pending = new Stack<IOperation>([value]);
        while (pending.Count > 0)
        {
            IOperation next = pending.Pop();
            if (next is IThrowOperation or INameOfOperation || (next.Type.AsScalar() ?? DataType.Double) != DataType.Double)
            {
                continue;
            }

            if ((Named(next) ?? (next is IInvocationOperation { Instance: IInstanceReferenceOperation } call ? call.TargetMethod : null)) is { } symbol)
            {
                yield return symbol;
            }
            else if (next is IInstanceReferenceOperation { Parent: IArgumentOperation or IConversionOperation })
            {
                foreach (ISymbol member in lineage.SelectMany(ancestor => ancestor.GetMembers()).Where(member => member.ValueType() is not null && IsContinuous(member)))
                {
                    yield return member;
                }
            }

            foreach (IOperation child in next.ChildOperations)
            {
                pending.Push(child);
            }
        }
    }

    /// <summary>The local, parameter or member of this object that an expression is.</summary>
    private static ISymbol? Named(IOperation? operation) => operation switch
    {
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation parameter => parameter.Parameter,
        IFieldReferenceOperation { Field.AssociatedSymbol: IPropertySymbol property } => property,
        IMemberReferenceOperation { Instance: IInstanceReferenceOperation } member => member.Member,
        _ => null,
    };

    /// <summary>The local, parameter or member of this object that an expression is, or is part of.</summary>
    private static ISymbol? Holder(IOperation? operation) => Named(operation) ?? operation switch
    {
        IArrayElementReferenceOperation element => Holder(element.ArrayReference),
        IImplicitIndexerReferenceOperation element => Holder(element.Instance),
        IMemberReferenceOperation member => Holder(member.Instance),
        IConversionOperation conversion => Holder(conversion.Operand),
        IDeclarationExpressionOperation declaration => Holder(declaration.Expression),
        IInvocationOperation { TargetMethod.Name: "AsSpan" or "Slice" } call => Holder(call.Instance ?? call.Arguments[0].Value),
        _ => null,
    };
}
