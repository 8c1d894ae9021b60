namespace PayoffDsl.Tests.Simd;

public class LaneMemoryTests
{
    private static readonly double[] Table = [10, 11, 12, 13, 14, 15, 16, 17, 18];

    [Fact]
    public void EachLaneReadsItsOwnElement() => Assert.Equal(
        Vector512.Create(18.0, 10, 13, 11, 17, 12, 16, 14),
        LaneMemory.Gather(Table, LaneMath.ToInt(Vector512.Create(8.0, 0, 3, 1, 7, 2, 6, 4)), Lanes.AllBitsSet));

    [Theory]
    [InlineData(-1)]
    [InlineData(9)]
    [InlineData(int.MinValue)]
    public void AnIndexOutOfRangeThrowsOnAnActiveLaneAlone(int outside) =>
        Assert.All(Enumerable.Range(0, Lanes.Count), lane =>
        {
            Vector512<int> index = LaneMath.ToInt(Lanes.One.WithElement(lane, outside));
            Assert.Throws<IndexOutOfRangeException>(() => LaneMemory.Gather(Table, index, Lanes.AllBitsSet));
            Lanes others = Lanes.AllBitsSet.WithElement(lane, 0);
            Assert.Equal(Vector512.Create(11.0) & others, LaneMemory.Gather(Table, index, others) & others);
        });
}
