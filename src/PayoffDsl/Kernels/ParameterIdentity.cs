using System.Runtime.CompilerServices;

namespace PayoffDsl.Kernels;

/// <summary>Which number a parameter is, however it was reached: the object that holds it, and where in that.</summary>
internal readonly record struct ParameterIdentity(object Holder, string Member)
{
    public bool Equals(ParameterIdentity other) => ReferenceEquals(Holder, other.Holder) && Member == other.Member;

    public override int GetHashCode() => HashCode.Combine(RuntimeHelpers.GetHashCode(Holder), Member);
}
