namespace PayoffDsl;

/// <summary>
/// Compiles the type's <c>Evaluate</c> method into scalar and SIMD code for its value and its gradient.
/// </summary>
/// <remarks>
/// The type is a partial struct, record struct, class or record. With an <c>int Dimension</c> property and
/// <c>double Evaluate(ReadOnlySpan&lt;double&gt; z)</c> it becomes an <see cref="IPayoff"/>. With <c>Dates</c> and
/// <c>double Evaluate(Scenario s)</c> it becomes an <see cref="IContract"/>.
/// </remarks>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class PayoffAttribute : Attribute;
