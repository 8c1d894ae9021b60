namespace PayoffDsl;

public static partial class KernelSupport
{
    private const string QuietSwitch = "PayoffDsl.QuietInDebug";

    private static int hasNotedDebugBuild;

    /// <summary>Says on standard error, once in a process, that a kernel was built without optimisation.</summary>
    /// <remarks><c>dotnet run</c> hides a build's messages, and a warning would break some builds.</remarks>
    /// <param name="name">The type that the kernel is of.</param>
    public static void NoteDebugBuild(string name)
    {
        if (hasNotedDebugBuild != 0 || Interlocked.Exchange(ref hasNotedDebugBuild, 1) != 0
            || (AppContext.TryGetSwitch(QuietSwitch, out bool isQuiet) && isQuiet))
        {
            return;
        }

        try
        {
            Console.Error.WriteLine(
                $"PayoffDsl: {name} is in a Debug build, where it runs several times slower. Use -c Release, " +
                $"or hide this note with AppContext.SetSwitch(\"{QuietSwitch}\", true).");
        }
        catch (Exception exception) when (exception is IOException or ObjectDisposedException)
        {
            // Advice that cannot be given must not cost the price.
        }
    }
}
