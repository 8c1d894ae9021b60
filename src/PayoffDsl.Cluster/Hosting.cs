using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;

namespace PayoffDsl.Cluster;

/// <summary>What a worker's host and a client's have in common.</summary>
internal static class Hosting
{
    /// <summary>A call returns within this time, with its results or for its caller to ask again.</summary>
    public static readonly TimeSpan LongestCall = TimeSpan.FromSeconds(3);

    public static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(12);

    /// <summary>
    /// Returns a builder that reads no settings from its surroundings, and leaves signals to the tool.
    /// </summary>
    public static HostApplicationBuilder NewBuilder()
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<IHostLifetime, NoLifetime>();
        builder.Services.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = "payoff");
        return builder;
    }

    /// <summary>Clients use the port after the one on which workers talk to each other.</summary>
    public static IPEndPoint GatewayOf(IPEndPoint worker) => new(worker.Address, worker.Port + 1);

    /// <summary>Returns the settings of a Redis server that has just answered.</summary>
    /// <exception cref="ClusterException">It did not.</exception>
    public static async Task<ConfigurationOptions> ReachRedis(string address)
    {
        try
        {
            const string Scheme = "redis://";
            var options = ConfigurationOptions.Parse(
                address.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) ? address[Scheme.Length..] : address);
            options.Password ??= Environment.GetEnvironmentVariable("PAYOFF_REDIS_PASSWORD");
            options.ConnectRetry = 1;
            await using ConnectionMultiplexer connection = await ConnectionMultiplexer.ConnectAsync(options);
            await connection.GetDatabase().PingAsync();
            return options;
        }
        catch (Exception error) when (error is RedisException or ArgumentException or TimeoutException)
        {
            // The address may hold a password, and the library's message repeats some of it.
            throw new ClusterException(
                "The Redis server of --membership does not answer, or refuses the password. Give its host and port, " +
                "such as 127.0.0.1:6379, and any password in PAYOFF_REDIS_PASSWORD.");
        }
    }

    private sealed class NoLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
