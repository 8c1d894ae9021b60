namespace PayoffDsl.Cli.Tests;

/// <summary>A test that needs signals, file modes or a pseudo-terminal, and the GNU tools that drive them.</summary>
public sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "It needs Linux.";
}
