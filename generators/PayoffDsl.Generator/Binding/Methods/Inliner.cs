using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Binds a method's body in the place of a call.</summary>
internal sealed class Inliner(
    IBinder binder, CodeBuilder code, SourceReader source, CallStack frames, TypeResolver types, Variables variables)
{
    public Term Inline(
        IMethodSymbol called, Term? receiver, IReadOnlyList<Place> arguments, Location location, string? resultName) =>
        source.Read(called)!.Returns.Any(exit => exit.Kind != OperationKind.Return)
            ? new IteratorTerm(called, receiver, [.. arguments], [.. frames])
            : Enter(called, receiver, arguments, location, () => BindBody(resultName, location));

    /// <summary>Binds something inside a method, whose parameters have been given their arguments.</summary>
    public Term Enter(
        IMethodSymbol called, Term? receiver, IReadOnlyList<Place> arguments, Location location, Func<Term> bind)
    {
        IMethodSymbol method = called.OriginalDefinition.PartialImplementationPart ?? called.OriginalDefinition;

        // An object may call the same method of another that it holds.
        bool IsOnAnother(InlineFrame frame) => receiver is MadeTerm or ObjectTerm { Path.Declared: not null }
            && frame.This != receiver
            && method.MethodKind != MethodKind.Constructor;
        if (frames.Any(frame => frame.Method.Is(method) && !IsOnAnother(frame)))
        {
            throw new RefusalException(Rules.Recursion, location, method.Describe());
        }

        MethodSource? body = source.Read(method);
        if (body is { HasErrors: true })
        {
            throw new RefusalException();
        }

        code.Count();
        source.Inlined.UnionWith(receiver is MadeTerm ? [] : [method]);
        Term? self = method.MethodKind == MethodKind.LocalFunction ? frames.Current.This : receiver;
        var frame = new InlineFrame(method, body, self, code.NewLabel()) { Loop = code.Loop };
        ITypeSymbol[] typeParameters = [.. method.TypeParameters, .. method.ContainingType.TypeParameters];
        ITypeSymbol[] typeArguments = [.. called.TypeArguments, .. called.ContainingType.TypeArguments];
        for (int i = 0; i < typeParameters.Length; i++)
        {
            frame.TypeArguments[typeParameters[i]] = types.Resolve(typeArguments[i]);
        }

        frames.Push(frame);
        try
        {
            for (int i = 0; i < arguments.Count; i++)
            {
                IParameterSymbol parameter = method.Parameters[i];
                variables.Declare(parameter, arguments[i], parameter.RefKind != RefKind.None, location);
                if (method.AssociatedSymbol is IPropertySymbol indexer && i < indexer.Parameters.Length)
                {
                    frame.Places[indexer.Parameters[i]] = frame.Places[parameter];
                }
            }

            return bind();
        }
        finally
        {
            frames.Pop();
        }
    }

    public Term BindBody(string? resultName, Location location)
    {
        InlineFrame frame = frames.Current;
        List<IOperation> statements =
            [.. frame.Source!.Block.Operations.Where(statement => statement is not ILocalFunctionOperation)];
        if (frame.Source.Returns is [{ Kind: OperationKind.Return, ReturnedValue: { } value } only]
            && statements[^1] == only)
        {
            // With no variable in between, a span or an object keeps what is known about where it came from.
            binder.BindStatements(statements.Take(statements.Count - 1));
            Term result = binder.Bind(value);
            return result is ScalarTerm scalar ? new ScalarTerm(code.Snapshot(scalar.Operand, resultName)) : result;
        }

        frame.Result = frame.Method.ReturnsVoid
            ? new DiscardPlace()
            : variables.NewPlace(frame.Method.ReturnType, resultName ?? "value", location);
        code.Region(frame.Label, "returned", () => binder.BindStatements(statements));
        return variables.Read(frame.Result);
    }
}
