namespace PayoffDsl.Generator.Binding;

/// <summary>The code of a method.</summary>
/// <param name="Reassigned">The locals and parameters that something other than their declaration may write.</param>
/// <param name="Returns">Its return statements, not counting those of its local functions.</param>
/// <param name="HasErrors">Whether the C# compiler will report errors in it.</param>
internal sealed record MethodSource(
    IBlockOperation Block, HashSet<ISymbol> Reassigned, IReadOnlyList<IReturnOperation> Returns, bool HasErrors);

/// <summary>Finds the source of members, in any file of the project.</summary>
internal sealed class SourceReader(SemanticModel first, CancellationToken cancellation)
{
    // In characters.
    private const int LongMethod = 20_000;

    private readonly Dictionary<SyntaxTree, SemanticModel> models = new() { [first.SyntaxTree] = first };
    private readonly Dictionary<IMethodSymbol, MethodSource?> methods = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, INamedTypeSymbol[]> closed = new(SymbolEqualityComparer.Default);

    public Compilation Compilation { get; } = first.Compilation;

    public CodeNames Names { get; } = new(first.Compilation);

    /// <summary>The methods that the payoff runs, and which therefore change none of its members.</summary>
    public HashSet<ISymbol> Inlined { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The first piece of code that was read and that the C# compiler could not bind.</summary>
    public Location? FirstInvalid { get; private set; }

    /// <summary>The project's types, in an order that does not change from build to build.</summary>
    public IReadOnlyList<INamedTypeSymbol> Types => field ??=
    [
        .. Compilation.GetSymbolsWithName(_ => true, SymbolFilter.Type, cancellation)
            .OfType<INamedTypeSymbol>()
            .OrderBy(type => type.FullMetadataName(), StringComparer.Ordinal),
    ];

    /// <summary>In an editor, a symbol of another project has syntax too, which a build would not see.</summary>
    public bool HasSource(ISymbol symbol) => symbol.ContainingAssembly.Is(Compilation.Assembly);

    public IOperation? Operation(SyntaxNode syntax)
    {
        SemanticModel model = Model(syntax.SyntaxTree);
        if (syntax.Span.Length < LongMethod || !cancellation.CanBeCanceled)
        {
            return model.GetOperation(syntax, cancellation);
        }

        // Roslyn cannot be stopped inside one method, and takes seconds over a very long one. So it is not waited for.
        Task<IOperation?> binding = Task.Factory.StartNew(
            () => model.GetOperation(syntax, cancellation),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        Task.WaitAny([binding], cancellation);
        return binding.GetAwaiter().GetResult();
    }

    public MethodSource? Read(IMethodSymbol method) => methods.GetOrAdd(method.OriginalDefinition, () =>
    {
        method = method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;
        IBlockOperation? block = !HasSource(method) || method.DeclaringSyntaxReferences is not [var reference, ..]
            ? null
            : Operation(reference.GetSyntax(cancellation)) switch
            {
                IMethodBodyBaseOperation body => body.BlockBody ?? body.ExpressionBody,
                ILocalFunctionOperation function => function.Body,
                var other => other as IBlockOperation,
            };
        return block is null ? null : Describe(block);
    });

    /// <summary>Lets <see cref="Read"/> find a lambda, which in a query expression has no syntax of its own.</summary>
    public void Add(IAnonymousFunctionOperation lambda) => methods.GetOrAdd(lambda.Symbol, () => Describe(lambda.Body));

    public IEnumerable<INamedTypeSymbol> DerivedTypes(ITypeSymbol type)
    {
        bool IsTheType(INamedTypeSymbol ancestor) => ancestor.OriginalDefinition.Is(type.OriginalDefinition);
        return Types.Where(candidate => candidate.BaseType.Lineage().Any(IsTheType));
    }

    /// <summary>Lists the forms of a generic type that the project spells out, with all type arguments known.</summary>
    public IReadOnlyList<INamedTypeSymbol> Constructions(INamedTypeSymbol generic) => closed.GetOrAdd(generic, () =>
    [
        .. Compilation.SyntaxTrees
            .SelectMany(tree => tree.GetRoot(cancellation).DescendantNodes().OfType<GenericNameSyntax>())
            .Where(name => name.Identifier.ValueText == generic.Name)
            .Select(name => Model(name.SyntaxTree).GetSymbolInfo(name, cancellation).Symbol)
            .OfType<INamedTypeSymbol>()
            .Where(type => type.OriginalDefinition.Is(generic) && !type.IsUnboundGenericType && IsVisible(type))
            .Distinct<INamedTypeSymbol>(SymbolEqualityComparer.Default)
            .OrderBy(type => type.ToDisplayString(), StringComparer.Ordinal),
    ]);

    /// <summary>
    /// Returns the member that a call reaches on an object of a type. That of an interface stays as it is if a derived
    /// type implements it anew, which needs no virtual member.
    /// </summary>
    public IMethodSymbol Implementation(IMethodSymbol method, ITypeSymbol type)
    {
        IMethodSymbol found = method.ImplementationIn(type);
        bool ImplementsAnew(INamedTypeSymbol derived) =>
            derived.Interfaces.SelectMany(listed => listed.AllInterfaces.Add(listed))
                .Any(listed => listed.OriginalDefinition.Is(method.ContainingType.OriginalDefinition));
        return method.ContainingType.TypeKind == TypeKind.Interface && !type.IsSealed
            && DerivedTypes(type).Any(ImplementsAnew)
            ? method
            : found;
    }

    /// <summary>Whether generated code outside any type can name a symbol.</summary>
    public bool IsVisible(ISymbol symbol) => symbol switch
    {
        IArrayTypeSymbol array => IsVisible(array.ElementType),
        ITypeParameterSymbol or IPointerTypeSymbol or INamedTypeSymbol { IsFileLocal: true }
            or INamedTypeSymbol { IsAnonymousType: true } => false,
        INamedTypeSymbol type when !type.TypeArguments.All(IsVisible) => false,
        _ => Compilation.IsSymbolAccessibleWithin(symbol, Compilation.Assembly)
            && (symbol.ContainingType is null || IsVisible(symbol.ContainingType)),
    };

    private SemanticModel Model(SyntaxTree tree) => models.GetOrAdd(tree, () => Compilation.GetSemanticModel(tree));

    private MethodSource Describe(IBlockOperation block)
    {
        List<IOperation> all = [.. block.Descendants()];
        IOperation? invalid =
            all.Find(operation => operation is IInvalidOperation || operation.Type?.TypeKind == TypeKind.Error);
        FirstInvalid ??= invalid?.Syntax.GetLocation();
        return new MethodSource(
            block,
            new HashSet<ISymbol>(all.Select(Reassigns).OfType<ISymbol>(), SymbolEqualityComparer.Default),
            [.. all.OfType<IReturnOperation>().Where(statement => FunctionAround(statement) == FunctionAround(block))],
            block.Syntax.GetDiagnostics().Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
                || invalid is not null);
    }

    private static IOperation? FunctionAround(IOperation operation) => Walks.Chain(operation, inner => inner.Parent)
        .FirstOrDefault(outer => outer is ILocalFunctionOperation or IAnonymousFunctionOperation);

    private static ISymbol? Reassigns(IOperation reference)
    {
        ISymbol? symbol = (reference as ILocalReferenceOperation)?.Local
            ?? (ISymbol?)(reference as IParameterReferenceOperation)?.Parameter;
        if (symbol is null)
        {
            return null;
        }

        IOperation target = reference;
        while (target.Parent is ITupleOperation or IFieldReferenceOperation { Field.ContainingType.IsTupleType: true })
        {
            target = target.Parent;
        }

        return target.Syntax.Parent is RefExpressionSyntax
            || target.Parent is IIncrementOrDecrementOperation
                or IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out }
            || (target.Parent is IAssignmentOperation assignment && assignment.Target == target)
            ? symbol
            : null;
    }
}
