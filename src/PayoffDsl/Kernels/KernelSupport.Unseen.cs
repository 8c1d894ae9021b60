using PayoffDsl.Kernels;

namespace PayoffDsl;

// Calls of code that the compiler could not see into.
public static partial class KernelSupport
{
    /// <summary>Calls code with no source. When a run starts, it also checks that the code has no state.</summary>
    /// <param name="name">The member that is called and where, for the message.</param>
    /// <param name="arguments">Its object and its arguments.</param>
    /// <param name="call">Makes the call.</param>
    public static T CallUnseen<TArguments, T>(string name, TArguments arguments, Func<TArguments, T> call)
    {
        T result = call(arguments);
        StateProbe.Current?.Repeat(name, arguments, call, result);
        return result;
    }
}
