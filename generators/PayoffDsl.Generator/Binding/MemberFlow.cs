using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace PayoffDsl.Generator.Binding;

/// <summary>How much can have happened to a value on its way into a member.</summary>
internal enum Derivation
{
    /// <summary>It is the same number, or a copy of the same array.</summary>
    Copied,

    /// <summary>It went through calls, such as checks, in which no arithmetic is seen.</summary>
    Passed,

    Computed,
}

/// <summary>
/// Finds what each member of a type is made from, by any of the type's code. It errs towards finding too much, since a
/// missed source would make a Greek silently wrong: whatever a call could write takes all that the call could read.
/// </summary>
internal sealed class MemberFlow
{
    private readonly SourceReader source;
    private readonly List<INamedTypeSymbol> family;
    private readonly Dictionary<ISymbol, List<Edge>> edges = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, List<ISymbol>> aliases = new(SymbolEqualityComparer.Default);

    /// <param name="type">The type.</param>
    /// <param name="mayBeDerived">Whether the object may be of a type derived from it.</param>
    /// <param name="source">The project.</param>
    public MemberFlow(ITypeSymbol type, bool mayBeDerived, SourceReader source)
    {
        this.source = source;
        IEnumerable<INamedTypeSymbol> derived = mayBeDerived && !type.IsSealed ? source.DerivedTypes(type) : [];
        family = [.. type.Lineage().Concat(derived).Where(source.HasSource).Select(relative => relative.OriginalDefinition)];
        family.ForEach(VisitType);
    }

    /// <summary>Lists everything that a symbol's value may be computed from.</summary>
    public HashSet<ISymbol> Sources(ISymbol symbol) => Trace(symbol, _ => true).Sources;

    /// <summary>
    /// Lists what a member is made from, and the most that is done to any of it. What a public constructor takes is
    /// the caller's to choose, so it is not traced further, unless a shorthand computes it for a member that is hidden.
    /// </summary>
    public (HashSet<ISymbol> Sources, Derivation Derivation) Origin(ISymbol member, bool isPublic) =>
        Trace(member, edge => !edge.IsShorthand || (!isPublic && edge.Derivation == Derivation.Computed));

    private (HashSet<ISymbol> Sources, Derivation Derivation) Trace(ISymbol symbol, Func<Edge, bool> follows)
    {
        var found = new HashSet<ISymbol>(SymbolEqualityComparer.Default);
        var pending = new Stack<ISymbol>([symbol.OriginalDefinition]);
        Derivation most = Derivation.Copied;
        while (pending.Count > 0)
        {
            foreach (Edge edge in (edges.Find(pending.Pop()) ?? []).Where(follows))
            {
                most = edge.Derivation > most ? edge.Derivation : most;
                if (!edge.From.Is(symbol.OriginalDefinition) && found.Add(edge.From))
                {
                    pending.Push(edge.From);
                }
            }
        }

        return (found, most);
    }

    private void Add(ISymbol target, ISymbol from, Derivation derivation, bool isShorthand = false) =>
        edges.GetOrAdd(target.OriginalDefinition, () => []).Add(new Edge(from.OriginalDefinition, derivation, isShorthand));

    private bool IsOwn(ISymbol member) => member.ContainingType is { } owner && family.Any(relative => relative.Is(owner.OriginalDefinition));

    /// <param name="target">What is written.</param>
    /// <param name="value">What it is written from.</param>
    /// <param name="isWhole">Whether it becomes just that value.</param>
    /// <param name="isShorthand">Whether it is a public constructor's parameter, which the type's own code fills.</param>
    private void Flow(ISymbol? target, IOperation value, bool isWhole, bool isShorthand = false)
    {
        if (target is null || !ValueShapes.IsContinuous(target))
        {
            return;
        }

        IOperation core = ValueShapes.WithoutChecks(value);
        Derivation derivation = !isWhole || ValueShapes.HasArithmetic(value, source) ? Derivation.Computed
            : core is IParameterReferenceOperation or ILocalReferenceOperation ? Derivation.Copied
            : Derivation.Passed;
        foreach (ISymbol from in Mentioned(derivation == Derivation.Copied ? core : value))
        {
            Add(target, from, derivation, isShorthand);
        }
    }

    private void VisitType(INamedTypeSymbol type)
    {
        foreach (ISymbol member in type.GetMembers())
        {
            if (member is INamedTypeSymbol nested)
            {
                VisitType(nested);
                continue;
            }

            foreach (SyntaxReference reference in member.DeclaringSyntaxReferences)
            {
                VisitMember(member, reference.GetSyntax());
            }
        }
    }

    private void VisitMember(ISymbol member, SyntaxNode syntax)
    {
        if (syntax is ParameterSyntax && member is IPropertySymbol
            && member.ContainingType.PrimaryConstructor()?.Parameters.FirstOrDefault(parameter => parameter.Name == member.Name) is { } positional)
        {
            Add(member, positional, Derivation.Copied);
        }

        SyntaxNode? code = syntax switch
        {
            VariableDeclaratorSyntax field => field.Initializer,
            PropertyDeclarationSyntax property => property.Initializer,
            TypeDeclarationSyntax type => type.BaseList?.Types.OfType<PrimaryConstructorBaseTypeSyntax>().FirstOrDefault(),
            ParameterSyntax => null,
            _ => syntax,
        };
        if (code is null || source.Operation(code) is not { } root)
        {
            return;
        }

        if (member is IMethodSymbol { MethodKind: not (MethodKind.Constructor or MethodKind.PropertySet) } method)
        {
            NoteReads(method, root);
        }

        foreach (IOperation operation in root.DescendantsAndSelf())
        {
            Visit(member, operation);
        }
    }

    /// <summary>What a method gives depends on all that it mentions. Its arguments are counted where it is called.</summary>
    private void NoteReads(IMethodSymbol method, IOperation body)
    {
        ISymbol reader = method.AssociatedSymbol ?? method;
        foreach (ISymbol read in body.Descendants().Where(ValueShapes.IsContinuous).Select(Named).OfType<ISymbol>()
            .Where(read => !read.ContainingSymbol.Is(method) && !read.Is(reader)))
        {
            Add(reader, read, Derivation.Computed);
        }
    }

    private void Visit(ISymbol member, IOperation operation)
    {
        switch (operation)
        {
            case IFieldInitializerOperation or IPropertyInitializerOperation:
                Flow(member, ((ISymbolInitializerOperation)operation).Value, isWhole: true);
                break;
            case IVariableDeclaratorOperation declarator when declarator.GetVariableInitializer() is { } initializer:
                Flow(declarator.Symbol, initializer.Value, isWhole: true);
                NoteAlias(declarator.Symbol, initializer.Value);
                break;
            case ICompoundAssignmentOperation update:
                FlowInto(Holder(update.Target), update);
                break;
            case IAssignmentOperation assignment:
                Assign(assignment.Target, assignment.Value, isWhole: true);
                break;
            case ILocalFunctionOperation function:
                NoteReads(function.Symbol, function);
                break;
            case IForEachLoopOperation loop:
                loop.Locals.ToList().ForEach(local => Flow(local, loop.Collection, isWhole: false));
                break;
            case IPatternOperation pattern when ValueShapes.Subject(pattern) is { } subject:
                Flow((pattern as IDeclarationPatternOperation)?.DeclaredSymbol ?? (pattern as IRecursivePatternOperation)?.DeclaredSymbol, subject, isWhole: false);
                break;
            case IInvocationOperation call:
                PassArguments(call.TargetMethod, call.Arguments);
                Call(call);
                break;

            // An instance method that makes a changed copy of its object says nothing about how this one was made.
            case IObjectCreationOperation { Constructor: { } constructor } creation when member.IsStatic || constructor.DeclaredAccessibility != Accessibility.Public:
                PassArguments(constructor, creation.Arguments);
                break;
        }
    }

    private void Assign(IOperation target, IOperation value, bool isWhole)
    {
        if (target is IDeclarationExpressionOperation declaration)
        {
            Assign(declaration.Expression, value, isWhole);
        }
        else if (target is ITupleOperation targets)
        {
            var values = ValueShapes.WithoutChecks(value) as ITupleOperation;
            for (int i = 0; i < targets.Elements.Length; i++)
            {
                Assign(targets.Elements[i], values?.Elements[i] ?? value, isWhole && values is not null);
            }
        }
        else if (ValueShapes.SetsPublicPropertyOfNewObject(target))
        {
            // Any caller could do the same.
        }
        else if (target is IPropertyReferenceOperation { Property.SetMethod: { } setter } && IsOwn(setter) && source.Read(setter) is not null)
        {
            Flow(setter.Parameters[^1], value, isWhole);
        }
        else if (Named(target) is { } whole and not ILocalSymbol { IsRef: true })
        {
            Flow(whole, value, isWhole);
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
            Flow(target, value, isWhole: false);
        }
    }

    private void PassArguments(IMethodSymbol method, IEnumerable<IArgumentOperation> arguments)
    {
        bool isPublicConstructor = method is { MethodKind: MethodKind.Constructor, DeclaredAccessibility: Accessibility.Public };
        foreach (IArgumentOperation argument in arguments.Where(argument => IsOwn(method) && argument.Parameter is not null))
        {
            bool isBaseCall = argument.Parent is IInvocationOperation { Syntax: var call }
                && (call is PrimaryConstructorBaseTypeSyntax || call.GetFirstToken().GetNextToken().Text == "base");
            Flow(argument.Parameter, argument.Value, isWhole: true, isShorthand: isPublicConstructor && !isBaseCall);
        }
    }

    private void Call(IInvocationOperation call)
    {
        foreach (ISymbol? written in WrittenArguments.Of(call, source).Select(Holder))
        {
            FlowInto(written, call);
        }

        foreach (IAnonymousFunctionOperation lambda in call.Arguments.SelectMany(argument => argument.Descendants()).OfType<IAnonymousFunctionOperation>())
        {
            lambda.Symbol.Parameters.ToList().ForEach(parameter => Flow(parameter, call, isWhole: false));
        }
    }

    private IEnumerable<ISymbol> Mentioned(IOperation value)
    {
        var pending = new Stack<IOperation>([value]);
        while (pending.Count > 0)
        {
            IOperation next = pending.Pop();
            if (next is IThrowOperation or INameOfOperation || (next != value && !ValueShapes.IsContinuous(next)))
            {
                continue;
            }

            // Code that is handed the object itself may read any member.
            IEnumerable<ISymbol?> found = next is IInstanceReferenceOperation { Parent: IArgumentOperation or IConversionOperation }
                ? family.SelectMany(relative => relative.GetMembers()).Where<ISymbol?>(member => member is { IsStatic: false } && member.ValueType() is not null)
                : new[] { Named(next) };
            foreach (ISymbol symbol in found.OfType<ISymbol>().Where(symbol => symbol is IMethodSymbol || ValueShapes.IsContinuous(symbol)))
            {
                yield return symbol;
            }

            foreach (IOperation child in next.ChildOperations)
            {
                pending.Push(child);
            }
        }
    }

    /// <summary>The local, parameter, local function or instance member of this type that an expression is, or calls.</summary>
    private ISymbol? Named(IOperation? operation) => operation switch
    {
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation parameter => parameter.Parameter,
        IFieldReferenceOperation { Field.AssociatedSymbol: IPropertySymbol property } => property,
        IMemberReferenceOperation { Instance: not null, Member: var member } when IsOwn(member) => member,
        IMethodReferenceOperation { Method: { MethodKind: MethodKind.LocalFunction } function } => function,
        IInvocationOperation { TargetMethod: var method } when method.MethodKind == MethodKind.LocalFunction || (!method.IsStatic && IsOwn(method)) =>
            method.IsPolymorphic() ? method.ImplementationIn(family[0]) : method,
        _ => null,
    };

    /// <summary>The local, parameter or member that an expression is, or is part of.</summary>
    private ISymbol? Holder(IOperation? operation) =>
        ValueShapes.Containers(operation).Where(part => part is not IInvocationOperation).Select(Named).FirstOrDefault(symbol => symbol is not null);

    private sealed record Edge(ISymbol From, Derivation Derivation, bool IsShorthand);
}
