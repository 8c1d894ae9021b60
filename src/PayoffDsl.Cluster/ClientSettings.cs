using System.Net;

namespace PayoffDsl.Cluster;

/// <summary>How a client reaches a cluster, and what it sends each worker once.</summary>
/// <param name="Key">The cluster's.</param>
/// <param name="Version">The tool's, which a worker's must equal.</param>
/// <param name="Job">All that a result depends on besides its row.</param>
/// <param name="Warn">Takes a line for the user.</param>
internal sealed record ClientSettings(ClusterKey Key, string Version, string Job, Action<string> Warn)
{
    /// <summary>Some of the workers. It learns of the rest.</summary>
    public IPEndPoint[] Workers { get; init; } = [];

    /// <summary>The server that lists the workers, if none is given.</summary>
    public string? Redis { get; init; }
}
