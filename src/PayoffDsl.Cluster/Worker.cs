using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;

namespace PayoffDsl.Cluster;

/// <summary>An Orleans silo that works on rows.</summary>
internal sealed class Worker : IDisposable
{
    private static readonly TimeSpan ToJoin = TimeSpan.FromSeconds(90), ToLeave = TimeSpan.FromSeconds(5);

    // Three probes that fail make a worker dead, and three marks that are missing make one that Redis lists stale.
    private static readonly TimeSpan Probe = TimeSpan.FromSeconds(3), Mark = TimeSpan.FromSeconds(5);

    private readonly IHost host;

    private Worker(IHost host) => this.host = host;

    /// <summary>Returns once it has joined the cluster.</summary>
    /// <exception cref="ClusterException">It could not.</exception>
    public static async Task<Worker> Start(WorkerSettings settings, IRowWork work, CancellationToken stop)
    {
        RequireFree(settings.Address);
        RequireFree(Hosting.GatewayOf(settings.Address));
        if (settings.First is { } first && await settings.Key.Knock(first, stop) is { } fault)
        {
            throw new ClusterException($"{first} {fault}");
        }

        ConfigurationOptions? redis = settings.Redis is null ? null : await Hosting.ReachRedis(settings.Redis);
        HostApplicationBuilder builder = Hosting.NewBuilder();
        builder.Services.AddSingleton(work).AddSingleton(settings).AddSingleton<OpenRuns>();
        builder.UseOrleans(silo => Configure(silo, settings, redis));
        IHost host = builder.Build();
        await Join(host, settings, stop);
        return new(host);
    }

    /// <summary>Serves until it is told to stop. Returns false if the other workers took it for dead first.</summary>
    public async Task<bool> Serve(CancellationToken stop)
    {
        IHostApplicationLifetime lifetime = host.Services.GetRequiredService<IHostApplicationLifetime>();
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, lifetime.ApplicationStopping);
        await Task.Delay(Timeout.Infinite, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        using var hurry = new CancellationTokenSource(ToLeave);
        await host.StopAsync(hurry.Token).WaitAsync(2 * ToLeave, CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return stop.IsCancellationRequested;
    }

    public void Dispose() => host.Dispose();

    private static void Configure(ISiloBuilder silo, WorkerSettings settings, ConfigurationOptions? redis)
    {
        IPEndPoint address = settings.Address;
        silo.ConfigureEndpoints(address.Address, address.Port, Hosting.GatewayOf(address).Port);
        silo.UseTls(settings.Key.Secure);
        _ = redis is null
            ? silo.UseDevelopmentClustering(settings.First ?? address)
            : silo.UseRedisClustering(options => options.ConfigurationOptions = redis);
        silo.Configure<ClusterMembershipOptions>(options =>
            (options.ProbeTimeout, options.IAmAliveTablePublishTimeout) = (Probe, Mark));
        silo.Configure<SiloMessagingOptions>(options => options.ResponseTimeout = Hosting.ResponseTimeout);
    }

    private static async Task Join(IHost host, WorkerSettings settings, CancellationToken stop)
    {
        try
        {
            await host.StartAsync(stop).WaitAsync(ToJoin, stop);

            // Any other worker has a table of its own, which nobody reads.
            var members = host.Services.GetRequiredService<IClusterMembershipService>().CurrentSnapshot.Members.Keys;
            if (settings.First is { } first && !members.Any(member => member.Endpoint.Equals(first)))
            {
                throw new InvalidOperationException();
            }
        }
        catch (Exception) when (!stop.IsCancellationRequested)
        {
            string advice = settings.First is null
                ? "Check that it can reach the other workers, and has their key."
                : "--join must name the first worker, which holds the membership, by the address that it listens on.";
            throw new ClusterException($"The worker could not join the cluster. {advice}");
        }
    }

    private static void RequireFree(IPEndPoint address)
    {
        try
        {
            using var listener = new TcpListener(address);
            listener.Start();
        }
        catch (SocketException error)
        {
            throw new ClusterException(
                $"The worker cannot listen on {address}: {error.Message}. It needs its --port and the next one, at " +
                "an address of this machine.");
        }
    }
}
