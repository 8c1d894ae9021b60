using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Binds a method's body in the place of a call.</summary>
internal sealed class Inliner(
    IBinder binder, CodeBuilder code, SourceReader source, CallStack frames, TypeResolver types, Variables variables)
{
    public Term Inline(
        IMethodSymbol called, Term? receiver, IReadOnlyList<Place> arguments, Location location, string? resultName)
    {
        IMethodSymbol method = called.OriginalDefinition.PartialImplementationPart ?? called.OriginalDefinition;
        if (frames.Any(frame => frame.Method.Is(method)))
        {
            throw new RefusalException(Rules.Recursion, location, method.Describe());
        }

        MethodSource body = source.Read(method)!;
        if (body.HasErrors)
        {
            throw new RefusalException();
        }

        code.Count();
        source.Inlined.Add(method);
        Term? self = method.MethodKind == MethodKind.LocalFunction ? frames.Current.This : receiver;
        var frame = new InlineFrame(method, body, self, code.NewLabel());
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
                if (method.AssociatedSymbol is IPropertySymbol indexer)
                {
                    frame.Places[indexer.Parameters[i]] = frame.Places[parameter];
                }
            }

            return BindBody(frame, resultName, location);
        }
        finally
        {
            frames.Pop();
        }
    }

    private Term BindBody(InlineFrame frame, string? resultName, Location location)
    {
        List<IOperation> statements =
            [.. frame.Source.Block.Operations.Where(statement => statement is not ILocalFunctionOperation)];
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
