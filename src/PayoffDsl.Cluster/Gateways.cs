using System.Net;
using Orleans.Messaging;

namespace PayoffDsl.Cluster;

/// <summary>The workers that a client may go through: those that it was given, and then all that it hears of.</summary>
internal sealed class Gateways(IPEndPoint[] given) : IGatewayListProvider
{
    public IPEndPoint[] Workers { get; set; } = given;

    public TimeSpan MaxStaleness => TimeSpan.FromSeconds(1);

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public Task<IList<Uri>> GetGateways() =>
        Task.FromResult<IList<Uri>>([.. Workers.Select(worker => Hosting.GatewayOf(worker).ToGatewayUri())]);
}
