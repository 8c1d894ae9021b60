using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;
using StackExchange.Redis;

namespace PayoffDsl.Cluster;

/// <summary>An Orleans client of the workers.</summary>
internal sealed class Connection(IHost host, Gateways gateways)
{
    private static readonly TimeSpan ToConnect = TimeSpan.FromSeconds(20), ToList = TimeSpan.FromSeconds(3);

    private readonly IGrainFactory grains = host.Services.GetRequiredService<IGrainFactory>();

    /// <exception cref="ClusterException">No worker answers, or it has another key.</exception>
    public static async Task<Connection> Open(ClientSettings settings, CancellationToken cancellation)
    {
        Task<string?[]> knocks =
            Task.WhenAll(settings.Workers.Select(each => settings.Key.Knock(Hosting.GatewayOf(each), cancellation)));
        ConfigurationOptions? redis = settings.Redis is null ? null : await Hosting.ReachRedis(settings.Redis);
        var gateways = new Gateways(settings.Workers);
        HostApplicationBuilder builder = Hosting.NewBuilder();
        builder.UseOrleansClient(client =>
        {
            client.UseTls(settings.Key.Secure);
            _ = redis is null
                ? client.ConfigureServices(services => services.AddSingleton<IGatewayListProvider>(gateways))
                : client.UseRedisClustering(options => options.ConfigurationOptions = redis);
            client.Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = gateways.MaxStaleness);
            client.Configure<ClientMessagingOptions>(options => options.ResponseTimeout = Hosting.ResponseTimeout);
        });
        IHost host = builder.Build();
        try
        {
            if (await knocks is [{ } fault, ..] faults && !faults.Contains(null) && redis is null)
            {
                throw new ClusterException($"{settings.Workers[0]} {fault}");
            }

            await host.StartAsync(cancellation).WaitAsync(ToConnect, cancellation);
            return new(host, gateways);
        }
        catch (Exception error)
        {
            host.Dispose();
            throw error is ClusterException or OperationCanceledException ? error : new ClusterException(
                $"No worker could be reached. Check that one is running, and has this key. ({error.GetType().Name})");
        }
    }

    public IRunGrain Grain(string key) => grains.GetGrain<IRunGrain>(key);

    /// <summary>Returns the workers that are active, or null if the cluster cannot say just now.</summary>
    public async Task<SiloAddress[]?> ListWorkers(CancellationToken cancellation)
    {
        try
        {
            Task<Dictionary<SiloAddress, SiloStatus>> listing =
                grains.GetGrain<IManagementGrain>(0).GetHosts(onlyActive: true, CancellationToken.None);
            SiloAddress[] active = [.. (await listing.WaitAsync(ToList, cancellation)).Keys];
            IPEndPoint[] addresses = [.. active.Select(worker => worker.Endpoint)];
            gateways.Workers = addresses is [] ? gateways.Workers : addresses;
            return active;
        }
        catch (Exception) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    public async Task Close(TimeSpan patience)
    {
        using var hurry = new CancellationTokenSource(patience);
        await host.StopAsync(hurry.Token).WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
    }
}
