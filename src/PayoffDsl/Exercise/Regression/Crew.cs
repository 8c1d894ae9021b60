using PayoffDsl.Sampling;

namespace PayoffDsl.Exercise.Regression;

/// <summary>The threads of one call. Work is cut up by its size alone, so the result does not depend on them.</summary>
internal sealed record Crew(int Threads, CancellationToken CancellationToken)
{
    // Some tens of microseconds of the lightest work.
    private const int RowsPerChunk = 1024;

    public static int Chunks(int rows) => (rows + RowsPerChunk - 1) / RowsPerChunk;

    /// <summary>Runs numbered blocks. Each is given the number of its thread, and then its own.</summary>
    public void ForEachBlock(int blocks, Action<int, int> run) =>
        new BlockCrew(Threads, blocks, run, CancellationToken).Run();

    /// <summary>Runs some rows in chunks. Each is given its number, its first row and its end.</summary>
    public void ForEachChunk(int rows, Action<int, int, int> run) => ForEachBlock(
        Chunks(rows), (_, chunk) => run(chunk, chunk * RowsPerChunk, Math.Min(rows, (chunk + 1) * RowsPerChunk)));
}
