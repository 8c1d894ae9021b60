namespace PayoffDsl.Generator.Binding.Greeks;

/// <summary>
/// Finds what each member of a type is made from, by any of the type's code. It errs towards finding too much, since a
/// missed source would make a Greek silently wrong: whatever a call could write takes all that the call could read.
/// </summary>
/// <param name="isThePayoff">Whether the object is the payoff itself, of which no path makes another.</param>
internal sealed class MemberFlowReader(TypeFamily family, SourceReader source, bool isThePayoff)
{
    private readonly MemberFlow flow = new();
    private readonly Dictionary<ISymbol, List<ISymbol>> aliases = new(SymbolEqualityComparer.Default);

    public MemberFlow Read()
    {
        family.Types.Where(source.HasSource).ToList().ForEach(VisitType);
        family.Types.Take(1).ToList().ForEach(GuessLibraryPart);
        return flow;
    }

    /// <summary>
    /// With no source, a plain member is taken to hold the argument of its name. The library's first type stands for
    /// all else that is in there, which may come from whatever the library is given.
    /// </summary>
    private void GuessLibraryPart(INamedTypeSymbol type)
    {
        List<INamedTypeSymbol> library = [.. LibraryData.Ancestors(type, source)];
        List<IParameterSymbol> arguments = [.. LibraryData.Arguments(type, source).Where(ValueShapes.IsContinuous)];
        foreach (ISymbol member in library.SelectMany(ancestor => ancestor.GetMembers()).Where(each => !each.IsStatic))
        {
            IEnumerable<ISymbol> inputs = member is IMethodSymbol method ? method.Parameters : [member];
            foreach (ISymbol input in inputs.Where(ValueShapes.IsContinuous))
            {
                flow.Add(library[0], input, Derivation.Computed);
            }

            if (ValueShapes.IsContinuous(member) && LibraryData.IsPlain(member, type, source))
            {
                bool isComputed = LibraryData.MayBeComputed(member, type, source);
                foreach (IParameterSymbol given in arguments.Where(given => isComputed || given.IsNamedLike(member)))
                {
                    flow.Add(member, given, isComputed ? Derivation.Computed : Derivation.Copied);
                }
            }
        }
    }

    /// <param name="isWhole">Whether it becomes just that value.</param>
    /// <param name="isShorthand">
    /// Whether it is a public constructor's parameter, which the type's own code fills.
    /// </param>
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
        foreach (ISymbol from in family.Mentioned(derivation == Derivation.Copied ? core : value))
        {
            flow.Add(target, from, derivation, isShorthand);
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

            foreach (SyntaxNode syntax in member.Syntax())
            {
                VisitMember(member, syntax);
            }
        }
    }

    private void VisitMember(ISymbol member, SyntaxNode syntax)
    {
        if (syntax is ParameterSyntax && member is IPropertySymbol
            && member.ContainingType.PrimaryParameters().FirstOrDefault(given => given.Name == member.Name) is { } twin)
        {
            flow.Add(member, twin, Derivation.Copied);
        }

        SyntaxNode? code = syntax switch
        {
            VariableDeclaratorSyntax field => field.Initializer,
            PropertyDeclarationSyntax property => property.Initializer,
            TypeDeclarationSyntax type =>
                type.BaseList?.Types.OfType<PrimaryConstructorBaseTypeSyntax>().FirstOrDefault(),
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

        // What the payoff runs sets no parameter, whatever its calls seem able to write.
        bool isOnPath = isThePayoff && source.Inlined.Contains(member)
            && member is IMethodSymbol { MethodKind: MethodKind.Ordinary };
        flow.Code.AddRange(isOnPath ? [] : [root]);
        foreach (IOperation operation in isOnPath ? [] : root.DescendantsAndSelf())
        {
            Visit(member, operation);
        }
    }

    /// <summary>
    /// What a method gives depends on all that it mentions. Its arguments are counted where it is called.
    /// </summary>
    private void NoteReads(IMethodSymbol method, IOperation body)
    {
        ISymbol reader = method.AssociatedSymbol ?? method;
        IEnumerable<ISymbol> reads =
            body.Descendants().Where(ValueShapes.IsContinuous).Select(family.Named).OfType<ISymbol>();
        foreach (ISymbol read in reads.Where(read => !read.ContainingSymbol.Is(method) && !read.Is(reader)))
        {
            flow.Add(reader, read, Derivation.Computed);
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
                FlowInto(family.Holder(update.Target), update);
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
                ISymbol? declared = (pattern as IDeclarationPatternOperation)?.DeclaredSymbol
                    ?? (pattern as IRecursivePatternOperation)?.DeclaredSymbol;
                Flow(declared, subject, isWhole: false);
                break;
            case IInvocationOperation call:
                PassArguments(call.TargetMethod, call.Arguments);
                Call(call);
                break;

            // An instance method that makes a changed copy of its object says nothing about how this one was made.
            case IObjectCreationOperation { Constructor: { } constructor } creation
                when member.IsStatic || constructor.DeclaredAccessibility != Accessibility.Public:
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
        else if (target is IPropertyReferenceOperation { Property.SetMethod: { } setter }
            && family.IsOwn(setter)
            && source.Read(setter) is not null)
        {
            Flow(setter.Parameters[^1], value, isWhole);
        }
        else if (family.Named(target) is { } whole and not ILocalSymbol { IsRef: true })
        {
            Flow(whole, value, isWhole);
            NoteAlias(whole, value);
        }
        else
        {
            FlowInto(family.Holder(target), value);
        }
    }

    /// <summary>Notes that a local is another name for an array or a variable.</summary>
    private void NoteAlias(ISymbol target, IOperation value)
    {
        if (target is ILocalSymbol local
            && (local.IsRef || local.Type.IsReferenceType || local.Type.IsRefLikeType)
            && value is not IArrayElementReferenceOperation { Indices: [IRangeOperation] }
            && family.Holder(value) is { } original)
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
        bool isPublicConstructor =
            method is { MethodKind: MethodKind.Constructor, DeclaredAccessibility: Accessibility.Public };
        foreach (IArgumentOperation argument in family.IsOwn(method) ? arguments : [])
        {
            bool isBaseCall = argument.Parent is IInvocationOperation { Syntax: var call }
                && (call is PrimaryConstructorBaseTypeSyntax || call.GetFirstToken().GetNextToken().Text == "base");
            Flow(argument.Parameter, argument.Value, isWhole: true, isShorthand: isPublicConstructor && !isBaseCall);
        }
    }

    private void Call(IInvocationOperation call)
    {
        foreach (ISymbol? written in WrittenArguments.Of(call, source).Select(family.Holder))
        {
            FlowInto(written, call);
        }

        IEnumerable<IOperation> passed = call.Arguments.SelectMany(argument => argument.Descendants());
        foreach (IAnonymousFunctionOperation lambda in passed.OfType<IAnonymousFunctionOperation>())
        {
            lambda.Symbol.Parameters.ToList().ForEach(parameter => Flow(parameter, call, isWhole: false));
        }
    }
}
