namespace PayoffDsl.Generator.Common;

/// <summary>
/// The token of the compilation on this thread. The steps that every pass is made of check it, so that no pass has to
/// carry one.
/// </summary>
internal static class Cancellation
{
    [ThreadStatic]
    private static CancellationToken current;

    public static T Watch<T>(Func<T> compile, CancellationToken token)
    {
        current = token;
        try
        {
            return compile();
        }
        finally
        {
            current = default;
        }
    }

    public static void Check() => current.ThrowIfCancellationRequested();
}
