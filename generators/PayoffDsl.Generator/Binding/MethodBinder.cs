using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PayoffDsl.Generator.Bound;
using PayoffDsl.Generator.Diagnostics;

namespace PayoffDsl.Generator.Binding;

/// <summary>
/// Binds the user's method, and every helper that it calls, into one list of statements. It accepts a fixed list of
/// operations, and reports anything else at its place. The parts of this class each take one kind of construct.
/// </summary>
internal sealed partial class MethodBinder
{
    private readonly DeclarationReader declaration;
    private readonly SourceReader source;
    private readonly SiteTable sites;
    private readonly List<Problem> problems;
    private readonly CancellationToken cancellation;
    private readonly CodeBuilder code = new();
    private readonly StorageTable storages = new();
    private readonly Parameters parameters;
    private readonly ArraySafety arraySafety;
    private readonly Memory memory;
    private readonly ScenarioIntrinsics scenario;

    /// <summary>A contract's dates, which are bound once however often it reads them.</summary>
    private ViewTerm? dates;
    private ISymbol? unseenDates;
    private bool failed;
    private int depth;

    public MethodBinder(
        INamedTypeSymbol type,
        DeclarationReader declaration,
        SourceReader source,
        SiteTable sites,
        List<Problem> problems,
        CancellationToken cancellation)
    {
        (this.declaration, this.source, this.sites, this.problems, this.cancellation) =
            (declaration, source, sites, problems, cancellation);
        parameters = new Parameters(type, declaration.Shell!, source, storages);
        arraySafety = new ArraySafety(storages);
        memory = new Memory(code, storages, parameters, arraySafety);
        scenario = new ScenarioIntrinsics(code, storages, memory);
    }

    private Operand Dimension => memory.LoadShared("dimension", DataType.Int, "Dimension");

    /// <summary>Returns null if the method has errors.</summary>
    public BoundBody? Bind()
    {
        EquatableArray<BoundStatement> statements = code.Capture(() => Recover(BindEntry));
        if (failed)
        {
            return null;
        }

        EquatableArray<BoundGreek> greeks = new GreekCatalogue(parameters, source).List(unseenDates);
        var body = new BoundBody(statements, code.VariableCount, storages.Finish(), greeks, parameters.Accessors);
        problems.AddRange(arraySafety.Check(body));
        return problems.Count == 0 ? body : null;
    }

    private void BindEntry()
    {
        IMethodSymbol entry = declaration.Entry!;
        ITypeSymbol type = parameters.Root.Type;
        Location location = entry.Locations.FirstOrDefault(place => place.IsInSource) ?? type.Locations[0];
        var self = new ObjectTerm(parameters.Root);
        if (source.Read(entry) is null)
        {
            throw Refuse(Rules.MissingMember, location, type.Name, $"a body for '{entry.Name}', in this project");
        }

        RequireFinal(entry, location);
        Term Run(params Term[] arguments) =>
            Inline(entry, self, [.. arguments.Select(argument => new FixedPlace(argument))], location, null);
        Operand value;
        if (declaration.Shell!.Kind == DeclarationKind.Contract)
        {
            BindDates(location);
            value = ToScalar(Run(new ScenarioTerm()), entry.ReturnType, location);
        }
        else
        {
            ViewTerm draws =
                memory.Whole(storages.Add(new BoundStorage("z", DataType.Double, StorageRole.Draws)), Dimension);
            value = declaration.Shell.Kind == DeclarationKind.Payoff
                ? ToScalar(Run(draws), entry.ReturnType, location)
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
            scenario.Write("Normals", index, ReadAt(draws, code.Compute(Op.Add, own, index))));
        return code.Emit(DataType.Double, Op.Pay, [], "Evaluate")!;
    }

    private Operand ReadAt(ViewTerm view, Operand index) => memory.Read(memory.At(view, index, SiteTable.TypeName));

    /// <summary>
    /// Binds how the dates come from the parameters, so that their derivatives can flow back. Code outside the language
    /// is no error here: the dates are then read as they were given to the model, and only those Greeks are refused.
    /// </summary>
    private void BindDates(Location location)
    {
        int problemCount = problems.Count;
        EquatableArray<BoundStatement> statements = code.Capture(() => Recover(() =>
        {
            ISymbol member = declaration.Dates!;
            Term? self = member.IsStatic ? null : new ObjectTerm(parameters.Root);
            dates = ToView(ReadMember(self, member, location), member.ValueType()!, location);
            ViewTerm given = scenario.Dates;
            code.For(dates.Length, index => code.Emit(null, Op.Date, [given.Handle, index, ReadAt(dates, index)]));
        }));
        if (failed)
        {
            problems.RemoveRange(problemCount, problems.Count - problemCount);
            (failed, dates, unseenDates) = (false, scenario.Dates, declaration.Dates);
        }
        else
        {
            code.Add(statements);
        }
    }

    /// <summary>Binds something, and goes on after a refusal, so that one build reports every error.</summary>
    private bool Recover(Action bind)
    {
        int outerDepth = depth;
        try
        {
            bind();
            return true;
        }
        catch (RefusalException refusal)
        {
            (failed, depth) = (true, outerDepth);
            problems.AddRange(refusal.Problem is null ? [] : [refusal.Problem]);
            return false;
        }
    }

    private void Descend()
    {
        cancellation.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (++depth > PayoffSizeLimits.Nesting)
        {
            throw new LimitException(
                $"its statements, expressions and calls nest more than {PayoffSizeLimits.Nesting} deep");
        }
    }

    private int Site(IOperation operation) => sites.Add(Place(operation));

    /// <summary>A statement is marked by its keyword, and anything else by all of its text.</summary>
    private static Location Place(IOperation operation) =>
        operation is ITryOperation or ILockOperation or IUsingOperation or ILoopOperation
            ? operation.Syntax.GetFirstToken().GetLocation()
            : operation.Syntax.GetLocation();

    private RefusalException Refuse(
        DiagnosticDescriptor rule, Location location, string first = "", string second = "") =>
        new(new Problem(rule, sites.Add(location), first, second));

    private RefusalException Unsupported(IOperation operation)
    {
        (string what, string instead) = UnsupportedConstructs.Describe(operation);
        return Unsupported(Place(operation), what, instead);
    }

    private RefusalException Unsupported(Location location, string what, string instead) =>
        new(new Problem(Rules.Unsupported, sites.Add(location), what, instead));

    private void RequireAllowed(ISymbol member, Location location, IOperation? receiver = null)
    {
        if (receiver is ILocalReferenceOperation { Local: var local } && Scope(local).Find(local) is RefusedPlace)
        {
            throw new RefusalException(null);
        }

        if (ForbiddenMembers.Check(member, () => sites.Add(location)) is { } problem)
        {
            throw new RefusalException(problem);
        }
    }
}
