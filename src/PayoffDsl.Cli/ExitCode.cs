namespace PayoffDsl.Cli;

internal enum ExitCode
{
    Success = 0,

    /// <summary>Pricing failed, or some rows of a book did.</summary>
    Failed = 1,

    /// <summary>The command or a file was refused, before any pricing.</summary>
    BadInput = 2,

    // As shells report a death by SIGINT and by SIGPIPE.
    Interrupted = 130,
    BrokenPipe = 141,
}
