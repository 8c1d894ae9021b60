using PayoffDsl.Generator.Binding;
using PayoffDsl.Generator.Binding.Declarations;
using PayoffDsl.Generator.Binding.Greeks;
using PayoffDsl.Generator.Binding.Idioms;
using PayoffDsl.Generator.Binding.Methods;
using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator;

/// <summary>
/// Binds the user's method, and every helper that it calls, into one list of statements. It only puts the binders
/// together: each takes one kind of construct from a fixed list, and anything else is reported at its place.
/// </summary>
internal sealed class MethodBinder : IBinder
{
    private readonly CodeBuilder code;
    private readonly StorageTable storages = new();
    private readonly Parameters parameters;
    private readonly ArraySafety arraySafety;
    private readonly GreekCatalogue greeks;
    private readonly LegCalls legs;
    private readonly Recovery recovery;
    private readonly PlaceBinder places;
    private readonly ExpressionBinder expressions;
    private readonly StatementBinder statements;
    private readonly EntryBinder entry;
    private readonly Coercions coercions;
    private readonly IdiomBinder idioms;

    public MethodBinder(
        INamedTypeSymbol type, DeclarationReader declaration, SourceReader source, SiteTable sites, Recovery recovery,
        Findings findings)
    {
        this.recovery = recovery;
        code = new(sites);
        parameters = new(type, declaration.Shell!, source, storages);
        arraySafety = new(storages, findings);
        greeks = new(parameters, source, declaration.Shell!.Kind);
        var frames = new CallStack();
        var memory = new Memory(code, storages, parameters, arraySafety, findings);
        var scenario = new ScenarioIntrinsics(code, storages, memory);
        legs = new(code, source, storages, parameters, memory, findings);
        var types = new TypeResolver(source, frames);
        var userCode = new UserCodeWriter(code, source, types);
        coercions = new(code, parameters, memory, types, userCode);
        var sequences = new Sequences(code, arraySafety, memory, types, userCode, coercions);
        var conversions = new Conversions(code, types, userCode, coercions, sequences);
        var externals = new Externals(source, storages, types, userCode, coercions);
        var variables = new Variables(
            code, frames, storages, memory, types, coercions, sequences, externals, findings, NewMadePlace);

        var inliner = new Inliner(this, code, source, frames, types, variables);
        var arrayMethods = new ArrayMethodBinder(this, code, memory, types, sequences);
        var calls = new CallBinder(
            this, code, source, frames, parameters, memory, scenario, types, coercions, sequences, externals, variables,
            inliner, arrayMethods, legs);
        var members = new MemberBinder(
            this, declaration, code, source, parameters, memory, scenario, types, coercions, sequences, externals,
            calls);
        var arrays = new ArrayBinder(this, code, memory, types, coercions, sequences, variables);
        places = new(this, frames, types, variables, members, arrays);
        var operators = new OperatorBinder(this, code, userCode, coercions, conversions);
        var assignments = new AssignmentBinder(
            this, code, types, coercions, conversions, externals, variables, operators);
        var choices = new ChoiceBinder(this, code, coercions, conversions, variables);
        var patterns = new PatternBinder(
            this, code, frames, types, userCode, coercions, conversions, variables, recovery, operators);
        expressions = new(
            this, frames, userCode, conversions, variables, recovery, calls, arrays, operators, assignments,
            choices, patterns);
        var loops = new LoopBinder(
            this, code, frames, storages, memory, types, sequences, externals, variables, recovery);
        statements = new(this, code, frames, userCode, variables, recovery, patterns, loops);
        entry = new(
            declaration, code, source, storages, parameters, memory, scenario, coercions, sequences, recovery, inliner,
            calls, members);
        idioms = new(new(
            this, code, source, frames, findings, recovery, storages, parameters, memory, arraySafety, types, coercions,
            conversions, sequences, variables, userCode, inliner, calls, members, legs));
    }

    /// <summary>Returns as much of the method as could be bound, if it has errors.</summary>
    public BoundBody Bind()
    {
        EquatableArray<BoundStatement> method = idioms.Finish(code.Capture(() => recovery.Recover(entry.Bind)));

        // Listing the Greeks adds the storages of those that the method does not read.
        EquatableArray<BoundGreek> listed = recovery.HasFailed ? new([]) : greeks.List(entry.UnseenDates);
        EquatableArray<BoundLeg> held = legs.Finish();
        var body = new BoundBody(method, code.VariableCount, storages.Finish(), listed, parameters.Accessors)
        {
            Routes = recovery.HasFailed ? new([]) : greeks.Routes(hasLegs: held.Count > 0),
            Legs = held,
            Fallbacks = parameters.Fallbacks.Distinct().ToEquatable(),
        };
        if (arraySafety.Check(body, new ArrayFlow(method)).ToList() is { Count: > 0 } unsafeWrites)
        {
            recovery.Report(unsafeWrites);
        }

        return body;
    }

    /// <summary>A number that is refused stands as undefined, so that the errors after it are found too.</summary>
    Term IBinder.Bind(IOperation expression)
    {
        Term Bind() => idioms.Bind(expression) ?? expressions.Bind(expression);
        if (expression.Type.AsScalar() is not { } type)
        {
            return Bind();
        }

        Term term = new ScalarTerm(new Literal(Constant.Undefined(type)));
        recovery.Recover(() => term = Bind());
        return term;
    }

    Operand IBinder.Scalar(IOperation expression) =>
        coercions.ToScalar(((IBinder)this).Bind(expression), expression.Type, expression.Location());

    Operand IBinder.Condition(IOperation condition) => statements.Condition(condition);

    Place IBinder.Reference(IOperation reference) => idioms.Reference(reference) ?? places.Reference(reference);

    Place IBinder.Target(IOperation target)
    {
        idioms.NoteTarget(target);
        Place place = new DiscardPlace();
        recovery.Recover(() => place = places.Target(target));
        return place;
    }

    void IBinder.ForEach(Term items, ITypeSymbol type, Location location, Action<Term> step) =>
        idioms.ForEach(items, type, location, step);

    void IBinder.BindStatements(IEnumerable<IOperation> body) => statements.BindStatements(body);

    private Place? NewMadePlace(ITypeSymbol type, string? name, Location location) =>
        idioms.NewPlace(type, name, location);
}
