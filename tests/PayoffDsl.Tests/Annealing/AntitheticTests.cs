using System.Text;
using MathNet.Numerics.LinearAlgebra;
using PayoffDsl.Annealing.Matrices;
using PayoffDsl.Fitting;
using PayoffDsl.Simd;

namespace PayoffDsl.Tests.Annealing;

public sealed class AntitheticTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("antithetic");

    private string Target => Path.Combine(folder.FullName, "a.json");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void EveryFormAppliesItsMatrixAndRoundTripsToTheBit()
    {
        Matrix<double> basis = Oracle.Orthogonal(11, seed: 2).SubMatrix(0, 3, 0, 11);
        Matrix<double> core = Oracle.Orthogonal(3, seed: 3);
        (Antithetic Form, Matrix<double> Expected)[] forms =
        [
            (Antithetic.FromMatrix(Oracle.Orthogonal(11, seed: 1)), Oracle.Orthogonal(11, seed: 1)),
            (Antithetic.Mirror(11), -Oracle.Identity(11)),
            (Antithetic.Within(new Subspace(11, basis.ToRowMajorArray()), 3, core.ToRowMajorArray()),
                (basis.Transpose() * (core + Oracle.Identity(3)) * basis) - Oracle.Identity(11)),
        ];
        Matrix<double> draws = Oracle.Gaussian(24, seed: 4).SubMatrix(0, 24, 0, 11);
        Lanes[] lanes = new Lanes[33], partners = new Lanes[33];
        LaneLayout.FromRows(draws.ToRowMajorArray(), 11, lanes);
        double[] rows = new double[24 * 11];

        foreach ((Antithetic form, Matrix<double> expected) in forms)
        {
            form.Save(Target);
            var loaded = Antithetic.Load(Target);
            loaded.Apply(3, lanes, partners);
            LaneLayout.ToRows(partners, 11, rows);
            Matrix<double> applied = Matrix<double>.Build.DenseOfRowMajor(24, 11, rows);

            Assert.Equal(Bits(form), Bits(loaded));
            Assert.InRange(Oracle.Distance(loaded.Matrix, expected), 0, 1e-14);
            Assert.InRange(Oracle.Distance(applied, draws * expected.Transpose()), 0, 1e-13);
        }

        Assert.Single(folder.GetFiles());
    }

    [Fact]
    public void NegativeZerosAndSubnormalsSurvive()
    {
        var saved = Antithetic.FromMatrix(Matrix<double>.Build.DenseOfRowArrays([-0.0, 1], [-1, 1e-320]));

        saved.Save(Target);

        Assert.Equal(Bits(saved), Bits(Antithetic.Load(Target)));
    }

    [Theory]
    [InlineData("dense", new[] { 0.6, -0.8, 0.8, 0.6 })]
    [InlineData("signs", new[] { 1.0, 0, 0, -1 })]
    [InlineData("subspace", new[] { -0.28, 0.96, 0.96, 0.28 })]
    public void FilesOfVersionOneLoadAndAreWhatSaveWrites(string form, double[] expected)
    {
        var loaded = Antithetic.Load(FixturePath(form));
        loaded.Save(Target);

        Assert.InRange(Oracle.Distance(loaded.Matrix, Matrix<double>.Build.DenseOfRowMajor(2, 2, expected)), 0, 1e-15);
        Assert.Equal(File.ReadAllText(FixturePath(form)), File.ReadAllText(Target));
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r")]
    [InlineData("utf-16BE", "\n")]
    public void AByteOrderMarkAndOtherLineEndsMakeNoDifference(string encoding, string lineEnd)
    {
        File.WriteAllText(
            Target, File.ReadAllText(FixturePath("dense")).ReplaceLineEndings(lineEnd), Encoding.GetEncoding(encoding));

        Assert.Equal(Bits(Antithetic.Load(FixturePath("dense"))), Bits(Antithetic.Load(Target)));
    }

    [Theory]
    [InlineData("dense", "\"version\": 1", "\"version\": 2", "version 2, which is newer")]
    [InlineData("dense", "\"version\": 1", "\"version\": \"1\"", "not a whole number")]
    [InlineData("dense", "\"version\": 1", "\"version\": 1, \"version\": 1", "not valid JSON")]
    [InlineData("dense", "PayoffDsl.Antithetic", "other", "not a file that Antithetic.Save wrote")]
    [InlineData("dense", "-0.8", "-0.81", "not orthogonal")]
    [InlineData("dense", "[0.6, -0.8]", "[-0.6, 0.8]", "checksum does not match")]
    [InlineData("dense", "checksum", "sum", "checksum does not match")]
    [InlineData("dense", "-0.8", "1e999", "1e999 where a finite number belongs")]
    [InlineData("dense", "-0.8", "null", "null where a finite number belongs")]
    [InlineData("dense", ", -0.8", "", "must list 2 items to match the dimension, but has 1")]
    [InlineData("dense", "\"matrix\"", "\"rows\"", "no \"matrix\"")]
    [InlineData("dense", "\"dimension\": 2", "\"dimension\": 3", "must list 3 items")]
    [InlineData("dense", "\"dimension\": 2", "\"dimension\": -2", "-2, which is out of range")]
    [InlineData("dense", "\"dimension\": 2", "\"dimension\": 100000", "too large for a dense matrix")]
    [InlineData("signs", "\"dimension\": 2", "\"dimension\": 2000000000", "too large")]
    [InlineData("signs", "-1", "0", "not orthogonal")]
    [InlineData("subspace", "0.8", "0.9", "not orthogonal")]
    [InlineData("subspace", "[0.6, 0.8]", "", "has 0 rows")]
    public void AnEditedFileNamesTheCause(string form, string before, string after, string cause)
    {
        File.WriteAllText(Target, File.ReadAllText(FixturePath(form)).Replace(before, after, StringComparison.Ordinal));

        string message = Assert.Throws<InvalidDataException>(() => Antithetic.Load(Target)).Message;

        Assert.Contains(cause, message);
        Assert.Contains(Target, message);
    }

    [Fact]
    public void AFileCutAtAnyPointIsCalledTruncated()
    {
        string text = File.ReadAllText(FixturePath("dense")).TrimEnd();
        for (int length = 0; length < text.Length; length++)
        {
            File.WriteAllText(Target, text[..length]);
            Assert.Contains("truncated", Assert.Throws<InvalidDataException>(() => Antithetic.Load(Target)).Message);
        }
    }

    [Fact]
    public void AnOversizedFileIsRefusedUnread()
    {
        using (FileStream stream = File.Create(Target))
        {
            stream.SetLength(AntitheticFormat.MaxBytes + 1);
        }

        Assert.Contains("too large", Assert.Throws<InvalidDataException>(() => Antithetic.Load(Target)).Message);
    }

    [Fact]
    public void SavingNeverWritesIntoTheOldFile()
    {
        File.WriteAllText(Target, "old");
        using var old = new StreamReader(
            new FileStream(Target, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));

        Antithetic.Mirror(2).Save(Target);

        Assert.Equal("old", old.ReadToEnd());
        Assert.Equal(2, Antithetic.Load(Target).Dimension);
    }

    [Fact]
    public void AFailedSaveLeavesNothingBehind()
    {
        Directory.CreateDirectory(Target);

        Assert.Contains("left as it was", Assert.Throws<IOException>(() => Antithetic.Mirror(2).Save(Target)).Message);
        Assert.Throws<DirectoryNotFoundException>(
            () => Antithetic.Mirror(2).Save(Path.Combine(Target, "missing", "a.json")));
        Assert.Empty(folder.GetFiles("*", SearchOption.AllDirectories));
    }

    [Fact]
    public void AMatrixThatCannotPairIsRefused()
    {
        MatrixBuilder<double> build = Matrix<double>.Build;
        (Matrix<double> Matrix, string Cause)[] cases =
        [
            (build.Dense(2, 3), "2 by 3"),
            (Oracle.Identity(2) * 1.001, "not orthogonal"),
            (build.DenseOfDiagonalArray([1, double.NaN]), "NaN"),
            (build.DiagonalIdentity(100_000), "the limit is 4096"),
        ];

        Assert.All(cases, bad => Assert.Contains(
            bad.Cause, Assert.Throws<ArgumentException>(() => Antithetic.FromMatrix(bad.Matrix)).Message));
        var tooLarge = Assert.Throws<InvalidOperationException>(() => Antithetic.Mirror(100_000).Matrix);
        Assert.Contains("the limit is 4096", tooLarge.Message);
    }

    private static string FixturePath(string form) =>
        Path.Combine(AppContext.BaseDirectory, "Annealing", "Fixtures", $"version-1-{form}.json");

    private static long[] Bits(Antithetic antithetic) =>
        [.. antithetic.Matrix.ToRowMajorArray().Select(BitConverter.DoubleToInt64Bits)];
}
