using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PayoffDsl.Generator.Bound;
using PayoffDsl.Generator.Diagnostics;

namespace PayoffDsl.Generator.Binding;

internal sealed partial class MethodBinder
{
    /// <summary>The methods being inlined, innermost first.</summary>
    private readonly Stack<InlineFrame> frames = new();

    private InlineFrame Frame => frames.Peek();

    private Term BindCall(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        Location location = Place(call);

        // An assertion is for the user's own method, which stays runnable.
        if (method.Name == "Assert" && method.ContainingType.IsNamed("System.Diagnostics", "Debug"))
        {
            return new NoTerm();
        }

        if (source.HasSource(method) && ConditionalCalls.IsOmitted(call))
        {
            return new NoTerm();
        }

        if (BindArrayMethod(call) is { } result)
        {
            return result;
        }

        RequireAllowed(method, location, call.Instance);
        Term? receiver = call.Instance is null ? null : Bind(call.Instance);
        if (call.Instance?.Type is { } type && Resolve(type).IsEnum())
        {
            return BindEnumMethod(call, ToScalar(receiver!, type, location));
        }

        if (receiver is OptionalTerm optional && method.Name == "GetValueOrDefault")
        {
            return new ScalarTerm(call.Arguments is [var fallback]
                ? code.Compute(Op.Select, optional.HasValue, optional.Value, Scalar(fallback.Value))
                : optional.Value);
        }

        if (receiver is ScenarioTerm || MathIntrinsics.Covers(method))
        {
            List<Place> arguments = BindArguments(call.Arguments, method);
            Operand[] operands =
                [.. arguments.Select((argument, i) => ToScalar(Read(argument), method.Parameters[i].Type, location))];
            bool isDivisor = call.Parent is IBinaryOperation { OperatorKind: BinaryOperatorKind.Divide } quotient
                && quotient.RightOperand == call;
            Term? intrinsic = receiver is null
                ? new MathIntrinsics(code, () => Site(call), isDivisor).Bind(method, operands)
                : scenario.Bind(method.Name, operands);
            return intrinsic ?? External(method, receiver, arguments, location);
        }

        return Call(method, receiver, call.Arguments, location, call.Instance?.Syntax is BaseExpressionSyntax);
    }

    /// <summary>An enum is an int in generated code, where its own methods would see the wrong type.</summary>
    private ScalarTerm BindEnumMethod(IInvocationOperation call, Operand value)
    {
        string name = call.TargetMethod.Name;
        if (name is not ("HasFlag" or "Equals")
            || call.Arguments is not [{ Value: IConversionOperation { Operand: var other } }]
            || !other.Type.Is(call.Instance!.Type))
        {
            throw Unsupported(Place(call), $"'{name}' on an enum", "Compare it with '==' or a 'switch'");
        }

        Operand wanted = Scalar(other);
        Operand compared = name == "HasFlag" ? code.Compute(Op.And, value, wanted) : value;
        return new ScalarTerm(code.Compute(Op.Equal, compared, wanted));
    }

    private Term Call(
        IMethodSymbol method,
        Term? receiver,
        ImmutableArray<IArgumentOperation> written,
        Location location,
        bool throughBase)
    {
        RefuseExtensionBlock(method, location);
        MemberPath? holder = (receiver as ObjectTerm)?.Path;
        bool isFinal = throughBase || !method.IsPolymorphic();
        if (!isFinal && holder is not null)
        {
            method = method.ImplementationIn(holder.Type);
            isFinal = !method.IsPolymorphic() || holder.Type.IsSealed;
            if (holder == parameters.Root)
            {
                RequireFinal(method, location);
            }
        }

        List<Place> arguments = BindArguments(written, method);
        if (!isFinal || source.Read(method) is null)
        {
            return External(method, receiver, arguments, location);
        }

        RequireNotNull(holder);
        return Inline(method, receiver, arguments, location, (method.AssociatedSymbol ?? method).Name);
    }

    private void RefuseExtensionBlock(IMethodSymbol method, Location location)
    {
        // The Roslyn that the generator is built against has no name for this kind of type.
        if (method.ContainingType.TypeKind
            is not (TypeKind.Class or TypeKind.Struct or TypeKind.Interface or TypeKind.Delegate or TypeKind.Enum))
        {
            throw Unsupported(
                location, "a member of an extension block", "Write it as a static method with a 'this' parameter");
        }
    }

    private void RequireFinal(IMethodSymbol method, Location location)
    {
        if (method.IsPolymorphic() && !parameters.Root.Type.IsSealed)
        {
            throw Refuse(Rules.Overridable, location, method.Describe());
        }
    }

    /// <summary>
    /// Evaluates arguments in the order that they are written, and returns them in the order of the parameters.
    /// </summary>
    private List<Place> BindArguments(ImmutableArray<IArgumentOperation> written, IMethodSymbol method)
    {
        var arguments = new Place[method.Parameters.Length];
        foreach (IArgumentOperation argument in written)
        {
            arguments[argument.Parameter!.Ordinal] = argument.Parameter.RefKind switch
            {
                RefKind.None => new FixedPlace(Bind(argument.Value)),
                RefKind.Ref or RefKind.Out when argument.Value is IDiscardOperation =>
                    NewPlace(argument.Parameter.Type, null, Place(argument)),
                RefKind.Ref or RefKind.Out => Target(argument.Value),
                _ => Reference(argument.Value),
            };
        }

        return [.. arguments];
    }

    private Term Inline(
        IMethodSymbol called, Term? receiver, IReadOnlyList<Place> arguments, Location location, string? resultName)
    {
        IMethodSymbol method = called.OriginalDefinition.PartialImplementationPart ?? called.OriginalDefinition;
        if (frames.Any(frame => frame.Method.Is(method)))
        {
            throw Refuse(Rules.Recursion, location, method.Describe());
        }

        MethodSource body = source.Read(method)!;
        if (body.HasErrors)
        {
            throw new RefusalException(null);
        }

        code.Count();
        Term? self = method.MethodKind == MethodKind.LocalFunction ? Frame.This : receiver;
        var frame = new InlineFrame(method, body, self, code.NewLabel());
        ITypeSymbol[] typeParameters = [.. method.TypeParameters, .. method.ContainingType.TypeParameters];
        ITypeSymbol[] typeArguments = [.. called.TypeArguments, .. called.ContainingType.TypeArguments];
        for (int i = 0; i < typeParameters.Length; i++)
        {
            frame.TypeArguments[typeParameters[i]] = Resolve(typeArguments[i]);
        }

        frames.Push(frame);
        try
        {
            for (int i = 0; i < arguments.Count; i++)
            {
                Declare(method.Parameters[i], arguments[i], method.Parameters[i].RefKind != RefKind.None, location);
                if (method.AssociatedSymbol is IPropertySymbol indexer)
                {
                    frame.Places[indexer.Parameters[i]] = frame.Places[method.Parameters[i]];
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
            BindStatements(statements.Take(statements.Count - 1));
            Term result = Bind(value);
            return result is ScalarTerm scalar ? new ScalarTerm(code.Snapshot(scalar.Operand, resultName)) : result;
        }

        frame.Result = frame.Method.ReturnsVoid
            ? new DiscardPlace()
            : NewPlace(frame.Method.ReturnType, resultName ?? "value", location);
        code.Region(frame.Label, "returned", () => BindStatements(statements));
        return Read(frame.Result);
    }

    /// <summary>A method that is being inlined.</summary>
    private sealed record InlineFrame(IMethodSymbol Method, MethodSource Source, Term? This, int Label)
    {
        public Dictionary<ISymbol, Place> Places { get; } = new(SymbolEqualityComparer.Default);

        public Dictionary<ISymbol, ITypeSymbol> TypeArguments { get; } = new(SymbolEqualityComparer.Default);

        public Place Result { get; set; } = new DiscardPlace();
    }
}
