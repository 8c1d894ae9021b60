namespace PayoffDsl.Verification;

/// <summary>
/// A method with a scratch array in a field is not thread-safe, though its kernel is. So the checks of two runs can
/// spoil each other, and one that fails is made again while no other is running.
/// </summary>
internal static class Turns
{
    private static readonly ReaderWriterLockSlim Gate = new();

    /// <param name="check">Runs the user's method.</param>
    /// <param name="mayRetry">False where a true failure could pass the second time.</param>
    public static void Take(Action check, bool mayRetry)
    {
        // The user's method may itself price something.
        if (Gate.IsReadLockHeld || Gate.IsWriteLockHeld)
        {
            check();
            return;
        }

        try
        {
            Inside(Gate.EnterReadLock, check, Gate.ExitReadLock);
        }
        catch (InvalidOperationException) when (mayRetry)
        {
            Inside(Gate.EnterWriteLock, check, Gate.ExitWriteLock);
        }
    }

    private static void Inside(Action enter, Action check, Action exit)
    {
        enter();
        try
        {
            check();
        }
        finally
        {
            exit();
        }
    }
}
