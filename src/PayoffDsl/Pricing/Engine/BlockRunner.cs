namespace PayoffDsl.Pricing.Engine;

/// <summary>Runs numbered blocks in waves across the threads, and hands back their tallies in order.</summary>
internal sealed class BlockRunner(PricingRun run, int parameters)
{
    // Waves grow from short, so that a slow payoff reports soon, to long, so that threads seldom wait for each other.
    private const int FirstBlocksPerThread = 16;
    private const int MostBlocksPerThread = 512;
    private const int MostGreeksPerWave = 1 << 18;

    private readonly List<Tally> tallies = [];
    private int blocksPerThread = FirstBlocksPerThread;

    /// <summary>Runs the blocks. The size of the waves has no effect on the result.</summary>
    /// <param name="blocks">How many.</param>
    /// <param name="describe">Gives the block with a number, on any thread.</param>
    /// <param name="merge">Takes each block's number and tally, in order, on the calling thread.</param>
    /// <param name="report">Called between waves, if it is given.</param>
    public void Run(long blocks, Func<long, Block> describe, Action<long, Tally> merge, Action? report)
    {
        for (long first = 0; first < blocks;)
        {
            int room = Math.Max(run.Workers.Count, MostGreeksPerWave / Math.Max(1, parameters));
            int wave = (int)Math.Min(blocks - first, Math.Min(room, blocksPerThread * run.Workers.Count));
            while (tallies.Count < wave)
            {
                tallies.Add(new Tally(parameters));
            }

            run.Workers.ForEachBlock(wave, (worker, index) => worker.Run(describe(first + index), tallies[index]));
            for (int index = 0; index < wave; index++, first++)
            {
                run.Evaluations += tallies[index].Samples.Count * describe(first).Transform.PathsPerSample;
                merge(first, tallies[index]);
            }

            blocksPerThread = Math.Min(MostBlocksPerThread, blocksPerThread + (blocksPerThread / 2));
            report?.Invoke();
        }
    }
}
