namespace PayoffDsl.Kernels;

/// <summary>Runs a kernel on one row per draw, a chunk at a time so that the transposed draws stay in cache.</summary>
internal sealed class RowBatcher(PayoffKernel kernel)
{
    private const int ChunkVectors = 192;

    private readonly LaneBuffer laneDraws = new();
    private readonly LaneBuffer laneValues = new();
    private readonly LaneBuffer laneGradients = new();

    /// <summary>Writes the values, and the gradients unless that span is empty. The lengths must fit.</summary>
    public void Run(ReadOnlySpan<double> draws, Span<double> values, Span<double> gradients)
    {
        int dimension = kernel.Dimension;
        int chunkPaths = Math.Max(1, ChunkVectors / Math.Max(1, dimension)) * Lanes.Count;
        for (int first = 0, paths; first < values.Length; first += paths)
        {
            paths = Math.Min(chunkPaths, values.Length - first);
            int groups = LaneLayout.Groups(paths);
            Span<Lanes> chunkDraws = laneDraws.Take(groups * dimension), chunkValues = laneValues.Take(groups);
            LaneLayout.FromRows(draws.Slice(first * dimension, paths * dimension), dimension, chunkDraws);
            if (gradients.IsEmpty)
            {
                kernel.Evaluate(chunkDraws, chunkValues);
            }
            else
            {
                Span<Lanes> chunkGradients = laneGradients.Take(groups * dimension);
                kernel.Differentiate(chunkDraws, chunkValues, chunkGradients);
                LaneLayout.ToRows(chunkGradients, dimension, gradients.Slice(first * dimension, paths * dimension));
            }

            LaneLayout.Flatten(chunkValues)[..paths].CopyTo(values[first..]);
        }
    }
}
