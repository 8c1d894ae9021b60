using System.CommandLine;
using System.Net;
using PayoffDsl.Cluster;

namespace PayoffDsl.Cli;

/// <summary>`payoff worker` and `payoff keygen`.</summary>
internal static class WorkerCommand
{
    private const int UsualSeconds = 3600, MostSeconds = 7 * 24 * 3600;

    public static Option[] OwnOptions =>
    [
        Options.Key, Options.Port, Options.Listen, Options.Join, Options.Membership, Options.Threads,
        Options.TimeLimit,
    ];

    public static ExitCode Run(Request request)
    {
        IPAddress address =
            ClusterFlags.Resolve(request.Get(Options.Listen) ?? $"{IPAddress.Loopback}", Options.Listen);
        IPEndPoint[] first = ClusterFlags.Addresses(request, Options.Join);
        string? fault = address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any)
                ? "--listen takes the one address at which the other machines reach this one."
            : first.Length > 0 && request.Has(Options.Membership) ? "Redis lists the workers, so leave out --join."
            : first.Length > 1 ? "--join takes one address, that of the first worker."
            : first is [var only] && IPAddress.IsLoopback(address) && !IPAddress.IsLoopback(only.Address)
                ? "The other workers could not reach this one on loopback. Pass this machine's address to --listen."
            : null;
        int port = (int?)request.Integer(Options.Port, 1, ClusterFlags.LastPort) ?? ClusterFlags.UsualPort;
        using RowProcesses processes = fault is not null ? throw new InputException(fault) : new(
            request.Threads ?? Environment.ProcessorCount,
            TimeSpan.FromSeconds(request.Integer(Options.TimeLimit, 1, MostSeconds) ?? UsualSeconds));
        using ClusterKey key = ClusterFlags.ReadKey(request);
        var settings = new WorkerSettings(key, ClusterFlags.Version, new(address, port), Terminal.Note)
        {
            First = first.FirstOrDefault(),
            Redis = request.Get(Options.Membership),
        };
        using Worker worker = ClusterFlags.Await(Worker.Start(settings, processes, request.Cancellation));
        Terminal.Print($"Listening on {settings.Address}, with {Figures.Count(processes.Threads, "thread")}.");
        if (worker.Serve(request.Cancellation).GetAwaiter().GetResult())
        {
            return ExitCode.Success;
        }

        Terminal.Error("The other workers could not reach this one, and dropped it. Start it again.");
        return ExitCode.Failed;
    }

    public static ExitCode WriteKey(Request request)
    {
        string path = request.Get(Options.NewKey)!;
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            using var file = new FileStream(path, options);
            file.Write(ClusterKey.Create());
        }
        catch (Exception error) when (Failure.IsAboutAFile(error))
        {
            throw new InputException(Path.Exists(path)
                ? $"'{path}' exists, and may be a cluster's only key. Name a new file."
                : $"'{path}' cannot be written. {Failure.Describe(error)}");
        }

        Terminal.Note($"Wrote {path}. Whoever has it can run code on the workers, so keep it private.");
        return ExitCode.Success;
    }
}
