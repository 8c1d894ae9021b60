using PayoffDsl.Generator.Binding.Values;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>How the binder of one construct binds those inside it, without knowing who binds them.</summary>
internal interface IBinder
{
    Term Bind(IOperation expression);

    /// <summary>Binds an expression as one operand.</summary>
    Operand Scalar(IOperation expression);

    /// <summary>Binds a condition, and goes on to the code under it even if the condition is refused.</summary>
    Operand Condition(IOperation condition);

    /// <summary>Binds an expression as the place that it names.</summary>
    Place Reference(IOperation reference);

    /// <summary>Binds something that is about to be assigned.</summary>
    Place Target(IOperation target);

    /// <summary>Binds a loop over a query or a collection that is made on the path.</summary>
    void ForEach(Term items, ITypeSymbol type, Location location, Action<Term> step);

    void BindStatements(IEnumerable<IOperation> statements);
}
