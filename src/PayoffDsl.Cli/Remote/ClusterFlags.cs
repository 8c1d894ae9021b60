using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using PayoffDsl.Cluster;

namespace PayoffDsl.Cli;

/// <summary>Reads the flags that workers and their clients share.</summary>
internal static class ClusterFlags
{
    public const string NoKey =
        "A cluster lets nobody in without its key. Pass --key, with the file that 'payoff keygen' wrote.";

    public const int UsualPort = 11111, LastPort = 65534;

    private const string PasswordVariable = "PAYOFF_KEY_PASSWORD";
    private const int KeyBytes = 1 << 20;
    private const UnixFileMode OpenToOthers =
        UnixFileMode.GroupRead | UnixFileMode.GroupWrite | UnixFileMode.OtherRead | UnixFileMode.OtherWrite;

    /// <summary>The version, and the builds, since two of one version could price differently.</summary>
    public static string Version => CommandLine.Version + "+" + string.Concat(
        new[] { typeof(ClusterFlags), typeof(IPayoff) }.Select(type => $"{type.Module.ModuleVersionId:N}"[..6]));

    public static ClusterKey ReadKey(Request request)
    {
        string path = request.Get(Options.Key) ?? throw new InputException(NoKey);
        byte[] file = InputFile.ReadAll(path, "key", KeyBytes);
        if (!OperatingSystem.IsWindows() && File.Exists(path) && (File.GetUnixFileMode(path) & OpenToOthers) != 0)
        {
            Terminal.Warn($"Other users can open the key '{path}', and so run code on the workers. Use chmod 600.");
        }

        try
        {
            return ClusterKey.Read(file, Environment.GetEnvironmentVariable(PasswordVariable));
        }
        catch (Exception error) when (error is CryptographicException or ClusterException)
        {
            string cause = error is ClusterException
                ? error.Message
                : $"It is not a .pfx file, or needs its password in {PasswordVariable}.";
            throw new InputException($"The key '{path}' cannot be used. {cause} 'payoff keygen' writes one.");
        }
    }

    /// <summary>Reads a host and its port, or several between commas.</summary>
    public static IPEndPoint[] Addresses(Request request, Option<string> option) =>
    [
        .. (request.Get(option)?.Split(',', StringSplitOptions.TrimEntries) ?? []).Select(text =>
            Uri.TryCreate($"tcp://{text}", UriKind.Absolute, out Uri? uri) && uri is
            { Port: -1 or (> 0 and <= LastPort), PathAndQuery: "/", UserInfo: "", Host.Length: > 0 }
                ? new IPEndPoint(Resolve(uri.IdnHost, option), uri.Port < 0 ? UsualPort : uri.Port)
                : throw new InputException(
                    $"{option.Name} takes a worker's host and port, such as 127.0.0.1:{UsualPort}, but got " +
                    $"{Failure.Quote(text)}.")),
    ];

    public static IPAddress Resolve(string host, Option option)
    {
        try
        {
            return IPAddress.TryParse(host, out IPAddress? given)
                ? given
                : Dns.GetHostAddresses(host).OrderBy(address => address.AddressFamily).First();
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new InputException($"The host {Failure.Quote(host)} of {option.Name} has no address.");
        }
    }

    /// <summary>Waits for a step at which a cluster's refusal is the fault of the flags.</summary>
    public static T Await<T>(Task<T> step)
    {
        try
        {
            return step.GetAwaiter().GetResult();
        }
        catch (ClusterException error)
        {
            throw new InputException(error.Message);
        }
    }
}
