using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Greeks;

/// <summary>The shapes of expression that <see cref="MemberFlowReader"/> tells apart.</summary>
internal static class ValueShapes
{
    // Enough for a guard that calls guards, and it ends the search of a helper that calls itself.
    private const int DeepestCall = 4;

    /// <summary>Whether a derivative could flow through it.</summary>
    public static bool IsContinuous(ISymbol symbol) =>
        IsContinuous(symbol.ValueType() ?? (symbol as IMethodSymbol)?.ReturnType);

    public static bool IsContinuous(IOperation value) => IsContinuous(value.Type);

    public static bool IsContinuous(ITypeSymbol? type) => type?.SpecialType != SpecialType.System_String
        && ((type.AsOptional() ?? type).AsScalar() ?? type.AsSequence()?.Element ?? DataType.Double) == DataType.Double;

    /// <summary>Looks through what only checks or copies a value.</summary>
    public static IOperation WithoutChecks(IOperation value) => value switch
    {
        IConversionOperation { OperatorMethod: null } conversion => WithoutChecks(conversion.Operand),
        ICoalesceOperation coalesce when IsFixed(coalesce.WhenNull) => WithoutChecks(coalesce.Value),
        IConditionalOperation { WhenFalse: { } other } choice when WithoutChecks(other) is IThrowOperation =>
            WithoutChecks(choice.WhenTrue),
        IConditionalOperation { WhenFalse: { } other } choice when WithoutChecks(choice.WhenTrue) is IThrowOperation =>
            WithoutChecks(other),
        ICollectionExpressionOperation { Elements: [ISpreadOperation spread] } => WithoutChecks(spread.Operand),
        IInvocationOperation { TargetMethod.Name: "ToArray" or "ToList" or "ToImmutableArray" or "Clone" } call
            when (call.Instance ?? call.Arguments.FirstOrDefault()?.Value) is { } copied => WithoutChecks(copied),
        _ => value,
    };

    /// <summary>
    /// Whether arithmetic on doubles can be seen in a value, or in what the helpers that it calls return.
    /// </summary>
    public static bool HasArithmetic(IOperation value, SourceReader source, int depth = 0)
    {
        if (value is IThrowOperation || value.ConstantValue.HasValue || !IsContinuous(value))
        {
            return false;
        }

        bool ReturnsArithmetic(IMethodSymbol method) => depth < DeepestCall && (source.Read(method)?.Returns ?? [])
            .Any(exit => exit.ReturnedValue is { } result && HasArithmetic(result, source, depth + 1));
        bool isArithmetic = value is IInvocationOperation call
            ? MathIntrinsics.Covers(call.TargetMethod) || ReturnsArithmetic(call.TargetMethod)
            : value is IBinaryOperation or IUnaryOperation or ICompoundAssignmentOperation;
        return isArithmetic || value.ChildOperations.Any(part => HasArithmetic(part, source, depth));
    }

    /// <summary>
    /// Lists an expression, then what it is part of, and so on outwards: <c>a.B[0]</c>, <c>a.B</c>, <c>a</c>.
    /// </summary>
    public static IEnumerable<IOperation> Containers(IOperation? inner) => Walks.Chain(inner, part => part switch
    {
        IArrayElementReferenceOperation element => element.ArrayReference,
        IImplicitIndexerReferenceOperation element => element.Instance,
        IMemberReferenceOperation member => member.Instance,
        IConversionOperation conversion => conversion.Operand,
        IDeclarationExpressionOperation declaration => declaration.Expression,
        IInvocationOperation { TargetMethod.Name: "AsSpan" or "Slice" } call =>
            call.Instance ?? call.Arguments.FirstOrDefault()?.Value,
        _ => null,
    });

    /// <summary>Whether it makes an array or an object, which nothing else can yet refer to.</summary>
    public static bool IsCreation(IOperation value) => value is IConversionOperation conversion
        ? IsCreation(conversion.Operand)
        : value is IArrayCreationOperation or ICollectionExpressionOperation
            or IObjectCreationOperation { Type.IsRefLikeType: false }
            or { Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax };

    /// <summary>The value that a pattern is matched against, or that holds it.</summary>
    public static IOperation? Subject(IOperation? pattern) => pattern switch
    {
        null => null,
        IIsPatternOperation test => test.Value,
        ISwitchOperation choice => choice.Value,
        ISwitchExpressionOperation choice => choice.Value,
        _ => Subject(pattern.Parent),
    };

    /// <summary>Whether a target is a public property in an object initialiser or a <c>with</c>.</summary>
    public static bool SetsPublicPropertyOfNewObject(IOperation target) => target is IPropertyReferenceOperation
    {
        Instance: IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver },
        Property.SetMethod.DeclaredAccessibility: Accessibility.Public,
    };

    private static bool IsFixed(IOperation value) =>
        WithoutChecks(value) is IThrowOperation or { ConstantValue.HasValue: true }
            or ICollectionExpressionOperation { Elements.IsEmpty: true };
}
