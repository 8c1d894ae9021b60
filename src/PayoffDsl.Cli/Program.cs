using System.Runtime.InteropServices;
using PayoffDsl.Cli;

using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);

return (int)CommandLine.Run(args, interruption.Token);

// The first signal asks for the result so far. A second ends the process, in case the user's code never returns.
void Interrupt(PosixSignalContext context)
{
    context.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}
