namespace PayoffDsl.Cli;

/// <summary>A matrix from a file.</summary>
/// <param name="Rows">Its entries.</param>
/// <param name="Labels">
/// The names of its rows and so of its columns, or null if it has none that serve for both.
/// </param>
internal sealed record LabelledMatrix(double[][] Rows, string[]? Labels)
{
    public static LabelledMatrix Of(double[,] matrix) =>
        new([.. matrix.Cast<double>().Chunk(matrix.GetLength(1))], null);

    /// <summary>Gives each matrix that has labels the rows and columns of a trade's assets, in their order.</summary>
    public static IReadOnlyDictionary<string, Setting> Arrange(
        IReadOnlyDictionary<string, Setting> settings, string[] assets) =>
        assets is [] || settings.Values.All(setting => setting.Matrix?.Labels is null)
            ? settings
            : settings.ToDictionary(each => each.Key, each => each.Value.Matrix is { Labels: not null } matrix
                ? each.Value with { Matrix = matrix.Among(assets, each.Value.Text) }
                : each.Value);

    public double[,] ToRectangle()
    {
        double[,] matrix = new double[Rows.Length, Rows[0].Length];
        for (int row = 0; row < Rows.Length; row++)
        {
            Buffer.BlockCopy(Rows[row], 0, matrix, row * Buffer.ByteLength(Rows[0]), Buffer.ByteLength(Rows[0]));
        }

        return matrix;
    }

    public string ToText() =>
        string.Join(';', Rows.Select(row => string.Join(", ", row.Select(entry => Invariant($"{entry}")))));

    private LabelledMatrix Among(string[] assets, string file)
    {
        int[] places = Array.ConvertAll(assets, asset => Names.Matches(asset, Labels!.Index(), each => each.Item)
            is [var only] ? only.Index : throw Names.Unknown("row", asset, Labels!, Failure.Quote(file)));
        return new([.. places.Select(row => Array.ConvertAll(places, column => Rows[row][column]))], assets);
    }
}
