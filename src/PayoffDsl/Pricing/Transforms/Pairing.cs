using System.Runtime.CompilerServices;

namespace PayoffDsl.Pricing.Transforms;

/// <summary>An orthogonal map that gives each draw an equally likely partner.</summary>
internal abstract class Pairing
{
    /// <summary>The map -I.</summary>
    public static Pairing Mirror { get; } = new MirrorPairing();

    /// <summary>The dimension that it fits, or null for any.</summary>
    public virtual int? Dimension => null;

    public virtual string Description => "antithetic pairs";

    public static Pairing By(Antithetic antithetic) => new MatrixPairing(antithetic);

    /// <summary>Writes the partner of each lane-major draw. Any thread may call this.</summary>
    public abstract void Apply(int groups, ReadOnlySpan<Lanes> draws, Span<Lanes> partners);

    private sealed class MirrorPairing : Pairing
    {
        public override string Description => "mirrored pairs";

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Apply(int groups, ReadOnlySpan<Lanes> draws, Span<Lanes> partners)
        {
            ReadOnlySpan<Narrow> from = LaneLayout.Parts(draws);
            Span<Narrow> to = LaneLayout.Parts(partners);
            for (int i = 0; i < from.Length; i++)
            {
                to[i] = -from[i];
            }
        }
    }

    private sealed class MatrixPairing(Antithetic antithetic) : Pairing
    {
        public override int? Dimension => antithetic.Dimension;

        public override void Apply(int groups, ReadOnlySpan<Lanes> draws, Span<Lanes> partners) =>
            antithetic.Apply(groups, draws, partners);
    }
}
