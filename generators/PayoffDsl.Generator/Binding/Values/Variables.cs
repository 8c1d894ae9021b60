using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Values;

/// <summary>Makes the places of locals and parameters, and reads and writes any place.</summary>
internal sealed class Variables(
    CodeBuilder code, CallStack frames, StorageTable storages, Memory memory,
    TypeResolver types, Coercions coercions, Sequences sequences, Externals externals,
    Findings findings, PlaceMaker madePlace)
{
    public Place Lookup(ISymbol symbol, Location location) =>
        frames.Scope(symbol).GetOrAdd(symbol, () => NewPlace(symbol.ValueType()!, symbol.Name, location));

    public Place NewPlace(ITypeSymbol type, string? name, Location location) =>
        madePlace(types.Resolve(type), name, location) ?? NewPlainPlace(type, name, location);

    /// <summary>Makes a variable that cannot hold a <see cref="MadeTerm"/>.</summary>
    public Place NewPlainPlace(ITypeSymbol type, string? name, Location location) =>
        type.IsScenario()
            ? new FixedPlace(new ScenarioTerm())
            : new VariablePlace(NewVariables(types.Resolve(type), name, location));

    /// <summary>Gives a local or a parameter its first value or, if it is a reference, what it refers to.</summary>
    public void Declare(ISymbol symbol, Place initial, bool isReference, Location location)
    {
        if (isReference)
        {
            frames.Scope(symbol)[symbol] = initial;
            return;
        }

        ITypeSymbol type = types.Resolve(symbol.ValueType()!);
        Term value = Read(initial);
        if (type.AsSequence() is { Rank: var rank } && value is not MadeTerm && (rank == 1 || value is not ObjectTerm))
        {
            value = sequences.ToView(value, type, location);
            if (Memory.StorageOf((ViewTerm)value) is { } storage && storages[storage].Name == Memory.UnnamedArray)
            {
                storages.Rename(storage, symbol.Name);
            }
        }

        // A span or an object that is never reassigned keeps what is known about where it came from.
        bool isKept = value switch
        {
            _ when type.IsValueType && findings.IsMade(type) => false,
            ObjectTerm { Path.Type: var held } => types.IsSeenAs(held, type),
            ScalarTerm => findings.IsMade(type),
            TupleTerm => findings.TracesObjects && NeedsNoConversion(value, type),
            _ => value is ViewTerm or MadeTerm,
        };
        if (isKept && frames.Owner(symbol).Source?.Reassigned.Contains(symbol) != true)
        {
            frames.Scope(symbol)[symbol] = new FixedPlace(value);
        }
        else
        {
            Place place = frames.Find(symbol) as VariablePlace ?? NewPlace(type, symbol.Name, location);
            frames.Scope(symbol)[symbol] = place;
            Write(place, value, type, location);
        }
    }

    public Term Read(Place place) => place switch
    {
        FixedPlace fixedPlace => fixedPlace.Value,
        VariablePlace local => Snapshot(local.Variables),
        ElementPlace element => new ScalarTerm(memory.Read(element)),
        MadePlace made => made.Read(),
        RefusedPlace => throw new RefusalException(),
        _ => new NoTerm(),
    };

    /// <summary>Writes a value of the given type. No term leaves the place with no defined value.</summary>
    public void Write(Place place, Term value, ITypeSymbol? type, Location location)
    {
        switch (place)
        {
            case TuplePlace tuple:
                IReadOnlyList<Term>? items = value is NoTerm ? null : externals.Unpack(value, type!, location).Items;
                for (int i = 0; i < tuple.Items.Count; i++)
                {
                    Write(tuple.Items[i], items?[i] ?? value, types.Resolve(type!).TupleElements()?[i].Type, location);
                }

                break;
            case VariablePlace { Variables: TupleTerm variables }:
                var places = new TuplePlace([.. variables.Items.Select(item => new VariablePlace(item))]);
                Write(places, value, type, location);
                break;
            case VariablePlace { Variables: ViewTerm variables }:
                WriteView(variables, value is NoTerm ? null : sequences.ToView(value, type!, location));
                break;
            case VariablePlace { Variables: OptionalTerm { HasValue: Variable hasValue, Value: Variable held } }:
                OptionalTerm? optional = value is NoTerm ? null : coercions.ToOptional(value, type!, location);
                code.Copy(hasValue, optional?.HasValue ?? Bool(false));
                Term inner = optional is null ? value : new ScalarTerm(optional.Value);
                code.Copy(held, coercions.Widen(inner, held.Type, type, location));
                break;
            case VariablePlace { Variables: ScalarTerm { Operand: Variable variable } }:
                code.Copy(variable, coercions.Widen(value, variable.Type, type, location));
                break;
            case MadePlace made:
                made.Write(value, type, location);
                break;
            case ElementPlace element:
                memory.Write(element, coercions.Widen(value, element.View.Element, type, location));
                break;
        }
    }

    private bool NeedsNoConversion(Term value, ITypeSymbol type) => value switch
    {
        ObjectTerm { Path.Type: var held } => types.IsSeenAs(held, types.Resolve(type)),
        ScalarTerm scalar => scalar.Operand.Type == types.Resolve(type).AsScalar(),
        TupleTerm tuple => type.TupleElements() is { } items
            && Enumerable.Range(0, items.Count).All(i => NeedsNoConversion(tuple.Items[i], items[i].Type)),
        _ => false,
    };

    private Term NewVariables(ITypeSymbol type, string? name, Location location)
    {
        if (type.AsOptional() is { } inner)
        {
            Variable hasValue = code.NewVariable(DataType.Bool, name is null ? null : "has" + Identifiers.Pascal(name));
            return new OptionalTerm(hasValue, code.NewVariable(inner.AsScalar()!, name));
        }

        Term NewItem(IFieldSymbol item) => NewVariables(
            types.Resolve(item.Type), name is null ? null : name + Identifiers.Pascal(item.Name), location);
        return type.AsSequence() is { } sequence ? memory.NewVariables(sequence, name)
            : type.TupleElements() is { } items ? new TupleTerm([.. items.Select(NewItem)])
            : new ScalarTerm(code.NewVariable(types.ScalarType(type, location), name));
    }

    private Term Snapshot(Term variables) => variables switch
    {
        TupleTerm tuple => new TupleTerm([.. tuple.Items.Select(Snapshot)]),
        OptionalTerm optional => new OptionalTerm(code.Snapshot(optional.HasValue), code.Snapshot(optional.Value)),
        ViewTerm view => new ViewTerm(
            view.Element,
            code.Snapshot(view.Handle),
            code.Snapshot(view.Offset),
            code.Snapshot(view.Length),
            [.. view.Extents.Select(extent => code.Snapshot(extent))]),
        _ => new ScalarTerm(code.Snapshot(((ScalarTerm)variables).Operand)),
    };

    private void WriteView(ViewTerm variables, ViewTerm? value)
    {
        static IEnumerable<Operand> Parts(ViewTerm view) => [view.Handle, view.Offset, view.Length, .. view.Extents];
        Operand? handle = value?.Origin is null
            ? value?.Handle
            : code.Choose(memory.IsNull(value), DataType.Int, () => Int(ArrayFlow.NoStorage), () => value.Handle);
        List<Operand>? parts = value is null ? null : [.. Parts(value with { Handle = handle! })];
        foreach ((Operand variable, int i) in Parts(variables).Select((variable, i) => (variable, i)))
        {
            code.Copy((Variable)variable, parts?[i] ?? new Literal(Ir.Constant.Undefined(DataType.Int)));
        }
    }
}
