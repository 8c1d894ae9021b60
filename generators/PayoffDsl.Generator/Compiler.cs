using PayoffDsl.Generator.Analysis;
using PayoffDsl.Generator.Differentiation;
using PayoffDsl.Generator.Emit;

namespace PayoffDsl.Generator;

/// <summary>The generated text of one type, in which places in the user's source are still placeholders.</summary>
internal sealed record CompiledType(
    string MetadataName, string FileName, string Text, EquatableArray<Problem> Problems);

/// <summary>Takes a bound type through the stages that need no symbols: analysis, derivatives and printing.</summary>
internal static class Compiler
{
    public static CompiledType Compile(BoundType type, CancellationToken cancellation) =>
        Cancellation.Watch(() => Compile(type), cancellation);

    private static CompiledType Compile(BoundType type)
    {
        List<Problem> problems = [];
        CompiledType Compiled(string text) =>
            new(type.Shell.MetadataName, type.Shell.FileName, text, problems.ToEquatable());
        try
        {
            if (type.Body is { } body)
            {
                (Block routine, IReadOnlyList<Storage> storages) = IrBuilder.Build(body, ir => Simplifier.Tidy(ir));
                problems.AddRange(PathDependenceErrors(routine));
                if (problems.Count == 0)
                {
                    return Compiled(Emit(type.Shell, type.Host, body, routine, storages));
                }
            }
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            problems.Add(Problem.For(exception, type.Shell.Name));
        }

        // The type still gets its interface, so that one error does not bring a cascade from the code that uses it.
        CodeWriter writer = HostFile.StartStub(type.Host);
        new ShellEmitter(type.Shell, null, writer) { Unresolved = type.Unresolved }.Emit();
        return Compiled(writer.ToString());
    }

    public static IEnumerable<Problem> PathDependenceErrors(Block routine) => routine.AllInstructions()
        .Where(instruction => instruction.Op.IsExternal() || instruction.Op == Op.Allocate)
        .Where(instruction => instruction.Operands.Any(IsSourceOfPathDependence))
        .Select(instruction => instruction.Op switch
        {
            Op.External => new Problem(
                Rules.NoSource, instruction.Site!.Value, instruction.Subject!, Rules.InsteadOf(instruction.Subject!)),
            Op.Foreign => new Problem(Rules.TypeVaries, instruction.Site!.Value, instruction.Subject!),
            _ => new Problem(Rules.LengthVaries, instruction.Site!.Value),
        })
        .Distinct();

    // The result of an external call that depends on the path has been reported at that call.
    private static bool IsSourceOfPathDependence(Value operand) =>
        operand.Varies && operand.Instruction?.Op.IsExternal() != true;

    private static string Emit(
        TypeShell shell, HostNeeds host, BoundBody body, Block routine, IReadOnlyList<Storage> storages)
    {
        var availability = new GreekAvailability(
            routine, call => body.Fallbacks.All(fallback => fallback.Subject != call.Subject));
        var fallbacks = new FallbackRefusals(routine, body, storages);
        List<Greek> greeks = availability.Describe(body, storages);
        Storage? dates = shell.Kind == DeclarationKind.Model
            ? storages.FirstOrDefault(storage => storage.Shared == "Scenario.Dates")
            : null;
        bool passesOpaqueValues =
            body.Accessors.Count > 0 || routine.AllInstructions().Any(instruction => instruction.Op.IsExternal());
        var available = greeks.Where(greek => greek.Unavailable is null).Select(greek => greek.Storage)
            .Concat(body.Legs.Select(leg => leg.Dates).OfType<int>().Select(number => storages[number]));
        CompiledRoutines routines = CompiledRoutines.Of(routine, [.. available.Append(dates).OfType<Storage>()]);

        // The kernel is printed first, since the shell copies only the parameters that it turns out to use.
        var fields = new KernelFields(body.Legs) { HasRoutes = body.Routes.Count + body.Legs.Count > 0 };
        var kernel = new CodeWriter();
        string? datesUnavailable = dates is null ? null : availability.Reason(dates) ?? fallbacks.Reason(dates);
        new KernelEmitter(shell, host, routines, greeks, datesUnavailable, fields).Emit(kernel, body.Accessors);

        CodeWriter writer = HostFile.Start(host, passesOpaqueValues);
        bool Matters(BoundRoute route) =>
            route.Unseen is not { } held || availability.Reason(storages[held]) is not null;
        List<ParameterCopy> copies = ParameterCopies(body, storages, fields);
        List<BoundRoute> routes = [.. body.Routes.Where(Matters), .. fallbacks.Routes(greeks)];
        new ShellEmitter(shell, copies, writer) { Routes = routes, Legs = body.Legs }.Emit();
        writer.Append(host.ChecksOverflow ? HostFile.Unchecked(kernel) : kernel);
        return writer.ToString();
    }

    private static List<ParameterCopy> ParameterCopies(
        BoundBody body, IReadOnlyList<Storage> storages, KernelFields fields)
    {
        HashSet<Storage> used = [.. fields.Storages];
        ParameterCopy? CopyOf(BoundStorage bound, Storage storage) =>
            bound.Source is not null && used.Contains(storage) ? new(bound, fields.Name(storage)) : null;
        return [.. body.Storages.Zip(storages, CopyOf).OfType<ParameterCopy>()];
    }
}
