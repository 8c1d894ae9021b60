using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Refusals;

namespace PayoffDsl.Generator.Binding.Idioms.Objects;

/// <summary>Binds <c>new</c> and <c>with</c> for the project's own types, by inlining their constructors.</summary>
/// <param name="newList">Binds a constructor of <c>List</c>.</param>
internal sealed class Construction(
    BinderParts core, MadeVariables variables, Func<IMethodSymbol, List<Place>, Location, Term> newList)
{
    private readonly Stack<Term> initialised = new();

    /// <summary>The object whose initialiser is being bound.</summary>
    public Term Initialised => initialised.Peek();

    /// <summary>Returns null for a type whose code is not all in the project.</summary>
    public Term? Bind(IObjectCreationOperation creation)
    {
        if (creation.Constructor is not { } constructor || Known(creation.Type!) is not { } type)
        {
            return null;
        }

        Location location = creation.Location();
        List<Place> arguments = core.Calls.BindArguments(creation.Arguments, constructor);
        return Build(type, creation.Initializer, location, (place, instance) =>
        {
            place.Clear(location);
            Construct(instance, constructor, arguments, location);
        });
    }

    public Term? Bind(IWithOperation copy)
    {
        if (Known(copy.Type!) is not { } written)
        {
            return null;
        }

        Location location = copy.Location();
        return core.Use(core.Binder.Bind(copy.Operand), written, location, original =>
        {
            INamedTypeSymbol type = (original as InstanceTerm)?.Type ?? written;
            if (type.IsReferenceType && type.Lineage().Any(HasOwnCopyConstructor))
            {
                throw Unsupported(location, "'with' on a record that has its own copy constructor", "Use 'new'");
            }

            core.Memory.RequireNotNull((original as ObjectTerm)?.Path);
            return Build(type, copy.Initializer, location, (place, _) => place.Write(original, type, location));
        });
    }

    public Term Bind(IAnonymousObjectCreationOperation creation) =>
        Build((INamedTypeSymbol)creation.Type!, null, creation.Location(), (place, _) =>
        {
            foreach (ISimpleAssignmentOperation member in creation.Initializers.Cast<ISimpleAssignmentOperation>())
            {
                Place field = place[((IPropertyReferenceOperation)member.Target).Property];
                core.Variables.Write(field, core.Binder.Bind(member.Value), member.Value.Type, member.Location());
            }
        });

    /// <summary>Binds a struct's default, or a null of a class that is made. Returns null for any other.</summary>
    public Term? Default(ITypeSymbol written, Location location)
    {
        ITypeSymbol type = core.Types.Resolve(written);
        return type.IsValueType && Known(type) is { } known
            ? Build(known, null, location, (place, _) => place.Clear(location))
            : type.IsReferenceType && type.AsSequence() is null && !core.Source.IsVisible(type) ? new DefaultTerm()
            : null;
    }

    public void Initialise(Term made, IObjectOrCollectionInitializerOperation? initialiser)
    {
        initialised.Push(made);
        try
        {
            foreach (IOperation member in initialiser?.Initializers ?? [])
            {
                core.Binder.Bind(member);
            }
        }
        finally
        {
            initialised.Pop();
        }
    }

    private static bool HasOwnCopyConstructor(INamedTypeSymbol type) => type.InstanceConstructors.Any(constructor =>
        constructor is { IsImplicitlyDeclared: false, Parameters: [var only] } && only.Type.Is(type));

    private INamedTypeSymbol? Known(ITypeSymbol written) =>
        core.Types.Resolve(written) is INamedTypeSymbol type && ObjectFields.AreKnown(type, core.Source) ? type : null;

    private Term Build(
        INamedTypeSymbol type,
        IObjectOrCollectionInitializerOperation? initialiser,
        Location location,
        Action<CompositePlace, InstanceTerm> fill)
    {
        core.Findings.NoteMade(type);
        CompositePlace place = variables.Fields(type, null, location);
        InstanceTerm instance = place.Live;
        instance.IsBeingBuilt = true;
        fill(place, instance);
        Initialise(instance, initialiser);
        instance.IsBeingBuilt = false;
        return type.IsValueType ? place.Read() : instance;
    }

    /// <summary>Runs the initialisers of the fields, then the base's constructor, and then the body.</summary>
    private void Construct(InstanceTerm instance, IMethodSymbol constructor, List<Place> arguments, Location location)
    {
        INamedTypeSymbol type = constructor.ContainingType;
        if (type.IsList())
        {
            core.Findings.NoteIdentity(instance.Type);
            instance.Base = newList(constructor, arguments, location);
        }

        if (!core.Source.HasSource(type) || (type.IsValueType && constructor.IsImplicitlyDeclared))
        {
            return;
        }

        core.Inliner.Enter(constructor, instance, arguments, location, () =>
        {
            IInvocationOperation? chained = ChainedCall(constructor);
            if (chained is null || !chained.TargetMethod.ContainingType.OriginalDefinition.Is(type.OriginalDefinition))
            {
                InitialiseFields(instance, type.OriginalDefinition, location);
            }

            IMethodSymbol? next = chained?.TargetMethod
                ?? type.BaseType!.InstanceConstructors.FirstOrDefault(inherited => inherited.Parameters.IsEmpty);
            Construct(
                instance,
                next ?? throw Unsupported(location, "a base constructor's optional arguments", "Write ': base()'"),
                core.Calls.BindArguments(chained?.Arguments ?? [], next),
                location);
            return core.Frames.Current.Source is null ? new NoTerm() : core.Inliner.BindBody(null, location);
        });
    }

    private IInvocationOperation? ChainedCall(IMethodSymbol constructor)
    {
        SyntaxNode? call = constructor.OriginalDefinition.Syntax().FirstOrDefault() switch
        {
            ConstructorDeclarationSyntax declared => declared.Initializer,
            TypeDeclarationSyntax type =>
                type.BaseList?.Types.OfType<PrimaryConstructorBaseTypeSyntax>().FirstOrDefault(),
            _ => null,
        };
        return call is null
            ? null
            : core.Source.Operation(call) as IInvocationOperation ?? throw new RefusalException();
    }

    private void InitialiseFields(InstanceTerm instance, INamedTypeSymbol type, Location location)
    {
        InlineFrame frame = core.Frames.Current;
        void Set(ISymbol field, Term value) =>
            core.Variables.Write(instance.Fields[ObjectFields.Key(field)], value, field.ValueType(), location);
        foreach (IParameterSymbol captured in frame.Method.Parameters.Where(instance.Fields.ContainsKey))
        {
            Set(captured, core.Read(frame.Places[captured]));
            frame.Places.Remove(captured);
        }

        // A record's positional members come first.
        IEnumerable<(ISymbol Member, SyntaxNode Syntax)> declarations = type.GetMembers()
            .Where(member => member is (IFieldSymbol or IPropertySymbol) and { IsStatic: false })
            .SelectMany(member => member.Syntax().Select(syntax => (member, syntax)))
            .OrderBy(declared => declared.syntax is not ParameterSyntax);
        foreach ((ISymbol member, SyntaxNode syntax) in declarations)
        {
            SyntaxNode? initialiser =
                (syntax as VariableDeclaratorSyntax)?.Initializer ?? (syntax as PropertyDeclarationSyntax)?.Initializer;
            if (initialiser is not null)
            {
                Set(member, core.Binder.Bind(((ISymbolInitializerOperation)core.Source.Operation(initialiser)!).Value));
            }
            else if (syntax is ParameterSyntax && member is IPropertySymbol)
            {
                Set(member, core.Read(frame.Places[frame.Method.Parameters.First(given => given.Name == member.Name)]));
            }
        }
    }
}
