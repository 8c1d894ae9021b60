namespace PayoffDsl.Generator.Emit;

/// <summary>
/// The namespace of the kernels, where no name of the user's can hide one that they rely on. Its aliases set the width
/// of the vectors.
/// </summary>
internal static class KernelNamespace
{
    private const string Intrinsics = "System.Runtime.Intrinsics";

    public static void WriteWide(CodeWriter writer, CodeWriter code, bool hasNarrowForm) => Write(
        writer,
        code,
        [
            "System", "System.Collections.Generic", "System.Runtime.CompilerServices", Intrinsics,
            .. hasNarrowForm ? [Intrinsics + ".X86"] : Array.Empty<string>(),
        ],
        VectorAliases(Intrinsics + ".Vector512"));

    public static void WriteNarrow(CodeWriter writer, CodeWriter code) => Write(
        writer,
        code,
        ["System", "System.Numerics", "System.Runtime.CompilerServices"],
        [
            ("Group", Intrinsics + ".Vector512<double>"),
            .. VectorAliases("System.Numerics.Vector"),
            ("LaneMath", "PayoffDsl.NarrowMath"),
            ("LaneMemory", "PayoffDsl.NarrowMemory"),
        ]);

    private static (string, string)[] VectorAliases(string vector) =>
        [("Lanes", vector + "<double>"), ("IntLanes", vector + "<int>"), ("Simd", vector)];

    private static void Write(
        CodeWriter writer, CodeWriter code, string[] imports, (string Name, string Type)[] aliases) =>
        writer.Block("namespace " + TypeShell.KernelNamespace, () =>
        {
            writer.Lines(imports.Select(import => $"using global::{import};"));
            writer.Lines(aliases.Select(alias => $"using {alias.Name} = global::{alias.Type};"));
            writer.Blank();
            writer.Append(code);
        });
}
