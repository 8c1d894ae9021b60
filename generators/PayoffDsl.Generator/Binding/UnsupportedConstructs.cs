using Microsoft.CodeAnalysis.CSharp;

namespace PayoffDsl.Generator.Binding;

/// <summary>Names each construct that is not on the binder's list, and says what to write instead.</summary>
internal static class UnsupportedConstructs
{
    public static (string What, string Instead) Describe(IOperation operation) => operation switch
    {
        IAnonymousFunctionOperation or IDelegateCreationOperation =>
            ("a lambda or a delegate of its own", "Write a local function, and call it directly"),
        ITryOperation => ("'try'", "Test for the bad case with 'if', and handle exceptions outside the payoff"),
        IBranchOperation => ("'goto'", "Use 'break', 'continue' or 'return', with a helper or a flag if need be"),
        ILockOperation => ("'lock'", "Remove it: a payoff has no shared state to protect"),
        IUsingOperation or IUsingDeclarationOperation =>
            ("'using'", "Acquire the resource outside the payoff, and pass in its data as a parameter"),
        IAwaitOperation or IReturnOperation =>
            ("'await' or 'yield'", "Write an ordinary method that returns a value or fills a span"),
        IObjectCreationOperation or IAnonymousObjectCreationOperation or IWithOperation
            or ITypeParameterObjectCreationOperation => (
            "'new' or 'with' for an object or a collection",
            "Keep a path's state in locals, tuples and arrays of double, int or bool"),
        IArrayCreationOperation or ICollectionExpressionOperation => (
            "a new array or collection of this type",
            "Use an array of double, int, bool or an enum, with one or more dimensions"),
        IInterpolatedStringOperation => ("an interpolated string", "Build text outside the payoff"),
        IPatternOperation =>
            ("this kind of pattern", "Use constant, relational, tuple, 'and', 'or' and 'not' patterns"),
        ITupleBinaryOperation => ("'==' or '!=' on tuples", "Compare the items one by one"),
        IRangeOperation or IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } =>
            ("an Index or a Range as a value", "Write it inside the brackets, or keep its ends in ints"),
        IDynamicInvocationOperation or IDynamicMemberReferenceOperation or IDynamicIndexerAccessOperation =>
            ("'dynamic'", "Give the value a static type"),
        _ when UsesPointers(operation) => ("pointers", "Use a span"),
        _ => (
            "this construct",
            "Use locals, arithmetic, conditions, loops, arrays and helper methods, as docs/language.md lists"),
    };

    private static bool UsesPointers(IOperation operation) => operation.Type is IPointerTypeSymbol
        || operation.Syntax.Kind() is SyntaxKind.FixedStatement or SyntaxKind.PointerIndirectionExpression;
}
