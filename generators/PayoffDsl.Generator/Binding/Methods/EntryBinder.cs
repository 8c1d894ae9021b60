using PayoffDsl.Generator.Binding.Declarations;
using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Calls the method of a payoff, a contract or a model with the arguments that a kernel gives it.</summary>
internal sealed class EntryBinder(
    DeclarationReader declaration, CodeBuilder code, SourceReader source, StorageTable storages,
    Parameters parameters, Memory memory, ScenarioIntrinsics scenario, Coercions coercions,
    Sequences sequences, Recovery recovery, Inliner inliner, CallBinder calls, MemberBinder members)
{
    /// <summary>A contract's dates, if their code could not be compiled.</summary>
    public ISymbol? UnseenDates { get; private set; }

    public void Bind()
    {
        IMethodSymbol entry = declaration.Entry!;
        ITypeSymbol type = parameters.Root.Type;
        Location location = entry.Locations.FirstOrDefault(place => place.IsInSource) ?? type.Locations[0];
        var self = new ObjectTerm(parameters.Root);
        if (source.Read(entry) is null)
        {
            throw new RefusalException(
                Rules.MissingMember, location, type.Name, $"a body for '{entry.Name}', in this project");
        }

        calls.RequireFinal(entry, location);
        Term Run(params Term[] arguments) =>
            inliner.Inline(entry, self, [.. arguments.Select(argument => new FixedPlace(argument))], location, null);
        Operand value;
        if (declaration.Shell!.Kind == DeclarationKind.Contract)
        {
            BindDates(location);
            value = coercions.ToScalar(Run(new ScenarioTerm()), entry.ReturnType, location);
        }
        else
        {
            ViewTerm draws =
                memory.Whole(storages.Add(new BoundStorage("z", DataType.Double, StorageRole.Draws)), memory.Dimension);
            value = declaration.Shell.Kind == DeclarationKind.Payoff
                ? coercions.ToScalar(Run(draws), entry.ReturnType, location)
                : BindModel(draws, Run);
        }

        code.Emit(null, Op.Result, [value]);
    }

    /// <summary>The model takes the first normals, and the contract's own follow them.</summary>
    private Variable BindModel(ViewTerm draws, Func<Term[], Term> simulate)
    {
        Operand own = code.Snapshot(code.Compute(Op.Subtract, draws.Length, scenario.ExtraNormals), "modelDimension");
        simulate([scenario.Dates, draws with { Length = own, IsWhole = false }, new ScenarioTerm()]);
        code.For(scenario.ExtraNormals, index =>
            scenario.Write("Normals", index, memory.ReadAt(draws, code.Compute(Op.Add, own, index))));
        return code.Emit(DataType.Double, Op.Pay, [], "Evaluate")!;
    }

    /// <summary>
    /// Binds how the dates come from the parameters, so that their derivatives can flow back. Code outside the language
    /// is no error here: the dates are then read as they were given to the model, and only those Greeks are refused.
    /// </summary>
    private void BindDates(Location location)
    {
        ISymbol member = declaration.Dates!;
        bool isBound = false;
        EquatableArray<BoundStatement> statements = code.Capture(() => isBound = recovery.Attempt(() =>
        {
            Term? self = member.IsStatic ? null : new ObjectTerm(parameters.Root);
            Term value = members.ReadMember(self, member, location);
            ViewTerm dates = sequences.ToView(value, member.ValueType()!, location), given = scenario.Dates;
            code.For(dates.Length, i => code.Emit(null, Op.Date, [given.Handle, i, memory.ReadAt(dates, i)]));
            members.Dates = dates;
        }));
        if (isBound)
        {
            code.Add(statements);
        }
        else
        {
            (members.Dates, UnseenDates) = (scenario.Dates, member);
        }
    }
}
