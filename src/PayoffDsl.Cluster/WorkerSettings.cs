using System.Net;

namespace PayoffDsl.Cluster;

/// <summary>How a worker runs.</summary>
/// <param name="Key">The cluster's.</param>
/// <param name="Version">The tool's, which a client's must equal.</param>
/// <param name="Address">Where it listens. It uses the next port too.</param>
/// <param name="Say">Takes a line for its operator.</param>
internal sealed record WorkerSettings(ClusterKey Key, string Version, IPEndPoint Address, Action<string> Say)
{
    /// <summary>The first worker, which holds the membership, unless it is this one or Redis does.</summary>
    public IPEndPoint? First { get; init; }

    public string? Redis { get; init; }
}
