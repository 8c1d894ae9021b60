using System.Collections.Immutable;

namespace PayoffDsl.Generator.Tests.RandomPrograms;

/// <summary>What the code at one point of a random program may use. Every array has four elements.</summary>
internal sealed record Scope
{
    public ImmutableList<string> Doubles { get; init; } = [];

    public ImmutableList<string> Ints { get; init; } = [];

    public ImmutableList<string> Bools { get; init; } = [];

    /// <summary>Loop counters, from 0 to 3, which are only read.</summary>
    public ImmutableList<string> Counters { get; init; } = [];

    /// <summary>Other doubles that are only read.</summary>
    public ImmutableList<string> Fixed { get; init; } = [];

    public ImmutableList<string> Arrays { get; init; } = [];

    public ImmutableList<string> IntArrays { get; init; } = [];

    /// <summary>Each writes a call of a helper that returns a double.</summary>
    public ImmutableList<Func<Scope, string>> Helpers { get; init; } = [];

    public bool HasDraws { get; init; }

    public bool InLoop { get; init; }

    public bool InSwitch { get; init; }

    public int Depth { get; init; }

    public Scope Deeper => this with { Depth = Depth + 1 };
}
