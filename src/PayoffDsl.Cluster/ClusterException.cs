namespace PayoffDsl.Cluster;

/// <summary>A cluster cannot be used, for a reason that its message gives with the way out.</summary>
internal sealed class ClusterException(string message) : Exception(message);
