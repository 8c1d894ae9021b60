namespace PayoffDsl.Cli;

/// <summary>The optimal string alignment distance.</summary>
internal static class EditDistance
{
    // Nothing longer is a slip of the keyboard, and comparing it would take quadratic time.
    private const int LongestCompared = 200;

    /// <summary>Counts insertions, deletions, changes and swaps of neighbours.</summary>
    public static int Between(string first, string second)
    {
        if (Math.Max(first.Length, second.Length) > LongestCompared)
        {
            return int.MaxValue;
        }

        int[,] edits = new int[first.Length + 1, second.Length + 1];
        for (int i = 0; i <= first.Length; i++)
        {
            for (int j = 0; j <= second.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0 ? i + j : Math.Min(
                    Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                    edits[i - 1, j - 1] + (first[i - 1] == second[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[first.Length, second.Length];
    }
}
