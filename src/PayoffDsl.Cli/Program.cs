using System.Runtime.InteropServices;
using PayoffDsl.Cli;

using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);

try
{
    ExitCode code = CommandLine.Run(args, interruption.Token);
    Terminal.Out.Flush();
    return (int)code;
}
catch (OperationCanceledException) when (interruption.IsCancellationRequested)
{
    Terminal.Note("Interrupted before there was a result.");
    return (int)ExitCode.Interrupted;
}
catch (IOException error) when (Terminal.IsBrokenPipe(error))
{
    return (int)ExitCode.BrokenPipe;
}
catch (Exception error)
{
    Terminal.Error(Failure.Describe(error));
    return (int)(error is InputException ? ExitCode.BadInput : ExitCode.Failed);
}

// The first signal asks for the result so far. A second ends the process, in case the user's code never returns.
void Interrupt(PosixSignalContext context)
{
    context.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}
