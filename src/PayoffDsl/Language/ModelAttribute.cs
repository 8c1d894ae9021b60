namespace PayoffDsl;

/// <summary>Compiles the type's <c>Simulate</c> method, and makes the type an <see cref="IModel"/>.</summary>
/// <remarks>
/// The type is a partial struct, record struct, class or record, written in the same language as a payoff.
/// </remarks>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class ModelAttribute : Attribute;
