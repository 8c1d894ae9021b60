using Microsoft.CodeAnalysis.CSharp;

namespace PayoffDsl.Generator.Binding;

/// <summary>Names each construct that is not on the binder's list, and says what to write instead.</summary>
internal static class UnsupportedConstructs
{
    public static (string What, string Instead) Describe(IOperation operation) => operation switch
    {
        IAnonymousFunctionOperation => ("a lambda as an expression tree", "Give it the type of a Func or an Action"),
        ITryOperation => ("'try'", "Test for the bad case with 'if', and handle exceptions outside the payoff"),
        IBranchOperation => ("'goto'", "Use 'break', 'continue' or 'return', with a helper or a flag if need be"),
        ILockOperation => ("'lock'", "Remove it: a payoff has no shared state to protect"),
        IUsingOperation or IUsingDeclarationOperation =>
            ("'using'", "Acquire the resource outside the payoff, and pass in its data as a parameter"),
        IAwaitOperation => ("'await'", "Write an ordinary method that returns a value"),
        IObjectCreationOperation or IAnonymousObjectCreationOperation or IWithOperation
            or ITypeParameterObjectCreationOperation => (
            "'new' or 'with' for a type whose code is not all in this project",
            "Use an array, a List, a tuple, or a struct, record or class of your own"),
        IArrayCreationOperation or ICollectionExpressionOperation => (
            "a new array or collection of this type",
            "Use a List, an array with one dimension, or a rectangular one of double, int, bool or an enum"),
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
