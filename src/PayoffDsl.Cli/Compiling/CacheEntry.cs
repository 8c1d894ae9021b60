using System.Security.Cryptography;
using System.Text;

namespace PayoffDsl.Cli;

/// <summary>One compiled file in the user's cache. Any trouble with the cache only costs a compilation.</summary>
internal sealed class CacheEntry
{
    public const string FolderVariable = "PAYOFF_CACHE";

    private const int MostEntries = 200;
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private readonly string? folder = Root is { } root ? Path.Combine(root, "compiled") : null;
    private readonly byte[] key;

    /// <param name="fileName">Part of the key, because the generated code's messages cite it.</param>
    /// <param name="source">The C# file.</param>
    public CacheEntry(string fileName, byte[] source)
    {
        // The builds tell apart tools of one version number. The generator is hashed so as not to load it.
        string tool = string.Join(
            '\n',
            CommandLine.Version,
            Environment.Version,
            typeof(CacheEntry).Module.ModuleVersionId,
            typeof(IPayoff).Module.ModuleVersionId,
            fileName + '\0');
        byte[] generator = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "PayoffDsl.Generator.dll"));
        key = SHA256.HashData([.. Encoding.UTF8.GetBytes(tool), .. generator, .. source]);
    }

    /// <summary>The tool's folder in the user's cache, or null if there is none.</summary>
    public static string? Root => FindRoot();

    private static ReadOnlySpan<byte> Format => "payoff cache 1\n"u8;

    private string EntryPath => Path.Combine(folder!, Convert.ToHexStringLower(key) + ".bin");

    /// <summary>Returns what was written, or null if it is missing or damaged.</summary>
    public byte[]? Read()
    {
        try
        {
            if (folder is null || !File.Exists(EntryPath) || !IsPrivate(folder))
            {
                return null;
            }

            byte[] stored = File.ReadAllBytes(EntryPath);
            byte[] content = stored[Math.Min(stored.Length, Format.Length + SHA256.HashSizeInBytes)..];
            return stored.AsSpan().StartsWith(Header(content)) ? content : null;
        }
        catch (Exception error) when (Failure.IsAboutAFile(error))
        {
            return null;
        }
    }

    public void Write(byte[] content)
    {
        if (folder is null)
        {
            return;
        }

        try
        {
            DirectoryInfo directory = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(folder)
                : Directory.CreateDirectory(folder, OwnerOnly);
            if (!IsPrivate(folder))
            {
                throw new IOException("Other users can write to it, and it holds code.");
            }

            using (var file = OutputFile.Create(EntryPath))
            {
                file.Stream.Write([.. Header(content), .. content]);
                file.Commit();
            }

            IEnumerable<FileInfo> newestFirst =
                directory.GetFiles("*.bin").OrderByDescending(file => file.LastWriteTimeUtc);
            foreach (FileInfo old in newestFirst.Skip(MostEntries))
            {
                old.Delete();
            }
        }
        catch (Exception error) when (error is InputException || Failure.IsAboutAFile(error))
        {
            Terminal.Warn(
                $"The compiled file was not cached in '{folder}'. {Failure.Describe(error)} " +
                $"Set {FolderVariable} to another folder.");
        }
    }

    private static string? FindRoot()
    {
        static string? Variable(string name) =>
            Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
        static string? Under(string? parent, string child) =>
            Path.IsPathRooted(parent) ? Path.Combine(parent, child) : null;

        string? caches = Variable("XDG_CACHE_HOME") ?? (OperatingSystem.IsWindows()
            ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Under(
                Environment.GetFolderPath(Environment.SpecialFolder.UserProfile),
                OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache"));
        return Variable(FolderVariable) ?? Under(caches, "payoffdsl");
    }

    private static bool IsPrivate(string folder) =>
        OperatingSystem.IsWindows()
            || (File.GetUnixFileMode(folder) & (UnixFileMode.GroupWrite | UnixFileMode.OtherWrite)) == 0;

    private byte[] Header(byte[] content) => [.. Format, .. SHA256.HashData([.. key, .. content])];
}
