using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Values;

/// <summary>
/// Binds a contract's calls of a compiled contract that it holds, which is its leg. The library runs the leg's own
/// kernel first, so here its value is one more part of the scenario.
/// </summary>
internal sealed class LegCalls(
    CodeBuilder code, SourceReader source, StorageTable storages, Parameters parameters, Memory memory,
    Findings findings)
{
    private readonly List<Leg> legs = [];

    public static bool IsCompiledContract(ITypeSymbol type, SourceReader source) =>
        !source.HasSource(type) && type.AllInterfaces.Any(IsContract);

    /// <summary>Whether a call is of a leg's <c>Evaluate</c>, or of the getter of its <c>Dates</c>.</summary>
    public bool Covers(IMethodSymbol method, Term? receiver) =>
        receiver is ObjectTerm { Path: var path } && (path.Declared ?? path) != parameters.Root
        && !source.HasSource(method)
        && (IsEvaluate(method, path.Type) || (IsDates(method) && findings.IsLeg(path.Code)));

    /// <summary>Returns the result of a call, or null unless it is on a leg and is given just the scenario.</summary>
    public Term? Bind(IMethodSymbol method, Term? receiver, IEnumerable<Term> arguments)
    {
        findings.TracesObjects |=
            receiver is ScalarTerm && !source.HasSource(method) && IsEvaluate(method, method.ContainingType);
        return Covers(method, receiver) && arguments.All(argument => argument is ScenarioTerm)
            ? Read(method, ((ObjectTerm)receiver!).Path)
            : null;
    }

    /// <summary>Lists the legs, once the Greeks have their names.</summary>
    public EquatableArray<BoundLeg> Finish() => legs.Select(leg => new BoundLeg(
        leg.Field,
        leg.Path.GreekName is { } name ? BoundGreek.WithoutCases(name) : leg.Path.Description,
        HasGreeks: leg.Path.GreekName is not null,
        string.Join(", ", Arguments(leg)),
        leg.Path.Loops,
        leg.Dates)).ToEquatable();

    private static bool IsContract(ITypeSymbol type) => type.IsNamed("PayoffDsl", "IContract");

    private static bool IsEvaluate(IMethodSymbol method, ITypeSymbol type) =>
        method is { Name: "Evaluate", Parameters: [{ Type: var given }] } && given.IsScenario()
        && (IsContract(method.ContainingType) || type.AllInterfaces.Where(IsContract)
            .Select(contract => type.FindImplementationForInterfaceMember(contract.GetMembers(method.Name)[0]))
            .Any(compiled => compiled?.FirstDeclared().Is(method.FirstDeclared()) == true));

    private static bool IsDates(IMethodSymbol method) => method.AssociatedSymbol is IPropertySymbol { Name: "Dates" }
        && method.ReturnType.AsSequence() is { Rank: 1 } dates && dates.Element == DataType.Double;

    private Term Read(IMethodSymbol method, MemberPath path)
    {
        memory.RequireNotNull(path);
        findings.NoteLeg(path.Code);
        Leg leg = legs.Find(known => known.Path.Code == path.Code) ?? Add(path);
        leg.MayBeHidden |= !method.IsPolymorphic() && !path.IsExact && path.Type.IsReferenceType;
        Operand row = path.Row ?? Int(0);
        int Part(string name, DataType type, StorageRole role, MemberPath? of = null) =>
            storages.Add(new BoundStorage(leg.Field + name, type, role) { Shared = $"this.{leg.Field}.{name}" }, of);
        Operand Load(int storage, Operand at) => code.Emit(storages[storage].Type, Op.Load, [Int(storage), at])!;
        if (!IsDates(method))
        {
            return new ScalarTerm(Load(Part("Values", DataType.Double, StorageRole.ScenarioInput), row));
        }

        int starts = Part("DateStarts", DataType.Int, StorageRole.Parameter);
        leg.Dates = Part("Dates", DataType.Double, StorageRole.Parameter, path);
        Operand start = Load(starts, row), end = Load(starts, code.Compute(Op.Add, row, Int(1)));
        return new ViewTerm(DataType.Double, Int(leg.Dates.Value), start, code.Compute(Op.Subtract, end, start), []);
    }

    private Leg Add(MemberPath path)
    {
        string stem = Identifiers.Camel(path.Name + "Leg");
        int namesakes = legs.Count(other => other.Path.Name == path.Name);
        path.IsLeg = true;
        legs.Add(new(path, namesakes == 0 ? stem : stem + Literals.Number(namesakes + 1)));
        return legs[^1];
    }

    private IEnumerable<string> Arguments(Leg leg)
    {
        yield return leg.Path.Code;
        if (leg.Path.IsInList)
        {
            yield return $"[{string.Join(", ", leg.Path.Loops.Select((_, depth) => Parameters.RowName(depth)))}]";
        }

        if (leg.MayBeHidden)
        {
            ITypeSymbol type = leg.Path.Type.WithNullableAnnotation(NullableAnnotation.NotAnnotated);
            yield return $"exactType: typeof({source.Names.Of(type)})";
        }
    }

    private sealed record Leg(MemberPath Path, string Field)
    {
        /// <summary>Whether a derived class could have a kernel for another method of the same name.</summary>
        public bool MayBeHidden { get; set; }

        public int? Dates { get; set; }
    }
}
