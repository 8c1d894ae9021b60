using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Idioms.Objects;

/// <summary>
/// Binds a virtual or interface call on an object that all paths share. Each implementation in the project is inlined,
/// under a test of the object's exact type, if a value of the path goes into the call or Greeks come out of it.
/// </summary>
internal sealed class VirtualCalls(BinderParts core)
{
    // An implementation may call an object of the same interface, and each level multiplies the code.
    private const int DeepestDispatch = 3;

    private readonly ExactTypes exactTypes = new(core);
    private int depth;

    /// <summary>Returns the method that a call reaches on an object of exactly this type.</summary>
    public IMethodSymbol Implementation(IMethodSymbol method, ITypeSymbol type)
    {
        if (!method.IsPolymorphic())
        {
            return method;
        }

        IMethodSymbol declared = core.Types.Resolve(method.ContainingType).GetMembers(method.Name)
            .OfType<IMethodSymbol>()
            .First(member => member.OriginalDefinition.Is(method.OriginalDefinition));
        IMethodSymbol found = declared.ImplementationIn(type);
        return method.IsGenericMethod ? found.ConstructedFrom.Construct([.. method.TypeArguments]) : found;
    }

    /// <summary>Whether what a call reaches is known only at run time, and may be in the project.</summary>
    public bool IsOpen(IMethodSymbol method, Term? receiver) =>
        method is { MethodKind: not MethodKind.DelegateInvoke, ContainingType.SpecialType: SpecialType.None }
        && method.IsPolymorphic()
        && !core.Legs.Covers(method, receiver)
        && receiver switch
        {
            ObjectTerm { Path: var path } => !path.IsExact
                && path.Type.ItemType() is null
                && core.Source.Implementation(method, path.Type).IsPolymorphic(),
            _ => receiver is ScalarTerm { Operand.Type.IsOpaque: true },
        }
        && (core.Source.HasSource(method) || Candidates(method, receiver!).Any());

    public Term Call(IMethodSymbol method, Term receiver, List<Place> arguments, Location location)
    {
        int site = core.Site(location);
        if (core.Findings.IsInlined(site) || (receiver as ObjectTerm)?.Path == core.Parameters.Root)
        {
            return Dispatch(method, receiver, arguments, location);
        }

        try
        {
            core.Findings.OpenCalls.Add(site);
            bool hidesGreeks = receiver is ObjectTerm { Path.IsInList: false }
                && core.Types.Resolve(method.ReturnType).AsScalar() == DataType.Double
                && Candidates(method, receiver).Any();
            core.Findings.HasHiddenGreeks |= hidesGreeks;
            return hidesGreeks && core.Findings.SeeksGreeks
                ? DispatchOrCall(method, (ObjectTerm)receiver, arguments, location)
                : core.Calls.Call(method, receiver, arguments, location, throughBase: false);
        }
        catch (RefusalException)
        {
            core.Findings.NoteInlined(site);
            throw;
        }
    }

    private IEnumerable<INamedTypeSymbol> Candidates(IMethodSymbol method, Term receiver) =>
        exactTypes.Of(receiver, core.Types.Resolve(method.ContainingType))
            .Where(type => core.Source.HasSource(Implementation(method, type)));

    private Term Dispatch(IMethodSymbol method, Term receiver, List<Place> arguments, Location location)
    {
        CodeBuilder code = core.Code;
        ITypeSymbol result = core.Types.Resolve(method.ReturnType);
        Place value = core.NewResult(result, location);
        core.Variables.Write(value, new NoTerm(), result, location);
        core.Memory.RequireNotNull((receiver as ObjectTerm)?.Path);
        List<INamedTypeSymbol> candidates = depth < DeepestDispatch ? [.. Candidates(method, receiver)] : [];
        List<List<Problem>> failures = [];
        EquatableArray<BoundStatement> Case(INamedTypeSymbol type)
        {
            (EquatableArray<BoundStatement> body, List<Problem>? errors) =
                Inline(method, receiver, type, arguments, value, location);
            if (errors is null)
            {
                return body;
            }

            // It may never be used, so it fails the run that does use it, and not the build.
            failures.Add(errors);
            string why = $"is outside the payoff language. {errors.FirstOrDefault()?.Message}";
            return code.Capture(() => exactTypes.Throw(receiver, method, why, location));
        }

        List<(Operand IsIt, EquatableArray<BoundStatement> Body)> cases =
            [.. candidates.Select(type => (exactTypes.Test(receiver, type, location), Case(type)))];
        string otherwise = depth < DeepestDispatch
            ? "was not compiled with the payoff. Put the type in the payoff's project, and do not make it private. "
                + "If it is generic, name it there with these type arguments."
            : $"is reached through more than {DeepestDispatch} virtual calls. Nest these objects less deeply.";
        EquatableArray<BoundStatement> rest =
            code.Capture(() => exactTypes.Throw(receiver, method, otherwise, location));
        AddCases(cases, rest);
        if (failures.Count > 0 && failures.Count == candidates.Count)
        {
            core.Recovery.Report(failures.SelectMany(errors => errors));
        }

        return core.Read(value);
    }

    /// <summary>Inlines what it can for the sake of the Greeks, and calls any other type's code as written.</summary>
    private Term DispatchOrCall(IMethodSymbol method, ObjectTerm receiver, List<Place> arguments, Location location)
    {
        MemberPath path = receiver.Path;
        Place value = core.NewResult(method.ReturnType, location);
        core.Variables.Write(value, new NoTerm(), method.ReturnType, location);
        core.Memory.RequireNotNull(path);
        List<(Operand IsIt, EquatableArray<BoundStatement> Body)> cases = [];

        // Inside a case that a run does not take, the object reads as null.
        List<string> tests = [$"(object?){path.Code} is null"];
        foreach (INamedTypeSymbol type in depth < DeepestDispatch ? Candidates(method, receiver) : [])
        {
            MemberPath narrowed = core.Parameters.Narrow(path, type);
            if (Inline(method, receiver, type, arguments, value, location) is (var body, null))
            {
                cases.Add((exactTypes.Test(receiver, type, location), body));
                tests.Add(core.Parameters.CaseTest(narrowed));
            }
            else
            {
                narrowed.CalledUnseen = method;
            }
        }

        path.CalledUnseen = method;
        string subject = $"{path.Description}'s {method.Describe()}";
        core.Parameters.Fallbacks.Add(new(subject, $"!({string.Join(" || ", tests)})"));
        EquatableArray<BoundStatement> asWritten = core.Code.Capture(() => core.Variables.Write(
            value, core.Calls.Call(method, receiver, arguments, location, false), method.ReturnType, location));
        BoundStatement Mark(BoundStatement statement) =>
            statement is BoundOperation { Op: Op.External } call ? call with { Subject = subject } : statement;
        AddCases(cases, asWritten.Select(Mark).ToEquatable());
        return core.Read(value);
    }

    /// <summary>Returns the code of a call on one exact type, and its errors if it is outside the language.</summary>
    private (EquatableArray<BoundStatement> Body, List<Problem>? Errors) Inline(
        IMethodSymbol method, Term receiver, INamedTypeSymbol type, List<Place> arguments, Place value, Location at)
    {
        depth++;
        List<Problem>? errors = null;
        EquatableArray<BoundStatement> body = core.Code.Capture(() => errors = core.Recovery.Withhold(() =>
        {
            Term exact = exactTypes.Narrow(receiver, type, at);
            Term result = CallExactly(Implementation(method, type), exact, arguments, at);
            core.Variables.Write(value, result, core.Types.Resolve(method.ReturnType), at);
        }));
        depth--;
        return (body, errors);
    }

    private void AddCases(
        List<(Operand IsIt, EquatableArray<BoundStatement> Body)> cases, EquatableArray<BoundStatement> rest)
    {
        foreach ((Operand isIt, EquatableArray<BoundStatement> body) in Enumerable.Reverse(cases))
        {
            rest = new([new BoundIf(isIt, body, rest)]);
        }

        core.Code.Add(rest);
    }

    private Term CallExactly(IMethodSymbol method, Term receiver, List<Place> arguments, Location location) =>
        method.AssociatedSymbol is IPropertySymbol { IsIndexer: false } property
            ? core.Members.ReadMember(receiver, property, location)
            : core.CallExactly(method, receiver, arguments, location);
}
