using System.Diagnostics;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using PayoffDsl.Cluster;

namespace PayoffDsl.Cli.Tests.Clusters;

public sealed class WorkerTests : ClusterTest
{
    [Fact]
    public void AWorkerTurnsAwayAllWithoutItsKeyAndGoesOnServing()
    {
        StartedWorker worker = StartWorker();
        string expected = Expected(3, 0);
        Run("keygen other.pfx").Succeeded();
        Run($"{Moody} --json --cluster {worker.Address} --key other.pfx").Ended(2, "has another key");
        Run($"{Moody} --cluster {worker.Address}").Ended(2, "--key");

        // These clients accept the worker, so it is the worker that refuses.
        using X509Certificate2 own = X509CertificateLoader.LoadPkcs12FromFile(PathOf("key.pfx"), null);
        using X509Certificate2 other = X509CertificateLoader.LoadPkcs12FromFile(PathOf("other.pfx"), null);
        foreach (int port in (int[])[worker.Port, worker.Port + 1])
        {
            Assert.False(IsShutOut(port, own, own, milliseconds: 1000));
            Assert.All([other, null], key => Assert.True(IsShutOut(port, own, key, milliseconds: 4000)));
            Assert.True(PlainTcpIsClosed(port));
        }

        using ClusterKey key = ClusterKey.Read(File.ReadAllBytes(PathOf("key.pfx")), null);
        var older = new ClientSettings(key, "0.0.1", "", _ => { }) { Workers = [new(IPAddress.Loopback, worker.Port)] };
        string refusal =
            Assert.Throws<InputException>(() => ClusterFlags.Await(ClusterRun.Start(older, default))).Message;
        Assert.Contains($"version {ClusterFlags.Version}, and this client is of 0.0.1", refusal);
        Until(() => worker.Said.Contains("Refused a client of version 0.0.1", StringComparison.Ordinal));
        Assert.DoesNotContain("Took a job", worker.Said);
        Assert.Equal(0, worker.Rows);

        Run($"{Moody} --out out.csv {worker.Flags}").Succeeded();
        Assert.Equal((expected, 3), (Read("out.csv"), worker.Rows));
        Until(() => !worker.Runners.Any(IsRunning));
    }

    [LongFact]
    public void APayoffThatThrowsHangsOrOverflowsFailsOnlyItsRow()
    {
        StartedWorker worker = StartWorker("--time-limit", "20");
        Write("book.csv", "Strike,Mood\n0,Calm\n0,Throws\nx,Calm\n0,Hangs\n0,Overflows\n0,Prints\n9,Calm\n");
        RunResult result = Run($"{Moody} --json {worker.Flags}").Ended(1, "Priced 3 of 7");
        string[] errors = [.. result.Json.EnumerateArray()
            .Select(row => row.TryGetProperty("error", out var error) ? $"{error}" : "")];
        Assert.All(
            ["^$", "no mood", "line 4", "time limit of 20 s", "stack overflow", "^$", "^$"],
            (pattern, row) => Assert.Matches(pattern, errors[row]));
        Assert.Equal(result.Json[0].GetProperty("price").GetDouble(), result.Json[5].GetProperty("price").GetDouble());
        Assert.Equal(0, result.Json[6].GetProperty("price").GetDouble());
        Assert.False(worker.Process.HasExited);
    }

    [LongFact]
    public void AMarketAMatrixAndAnAntitheticFileAllReachTheWorker()
    {
        StartedWorker worker = StartWorker();
        Run("example market --book mixed.csv").Succeeded();
        Write("matrix.csv", "1,0.3\n0.3,1\n");
        Write("pair.csv", "Strike\n95\n105\n");
        string pair = "--payoff BestOf --model BlackScholes --set Expiry=1 --set Spots=100,90 --set Rate=0.02 "
            + "--set Dividends=0,0 --set Volatilities=0.2,0.3 --set Correlation=matrix.csv";
        Run($"optimize {pair} --set Strike=100 --iterations 5 --save a.json").Succeeded();
        foreach (string words in (string[])
        [
            "greeks --book mixed.csv --market market --samples 64 --seed 7 --json",
            $"greeks --book pair.csv {pair} --antithetic a.json --samples 512 --second-order Strike --json",
        ])
        {
            Assert.Equal(Run(words).Succeeded(), Run($"{words} {worker.Flags}"));
        }
    }

    [Fact]
    public void ALocalRunLoadsNothingOfOrleans()
    {
        Write("book.csv", "Strike,Mood\n0,Counts\n");
        Assert.InRange(
            Finish(StartClient($"{Moody} --json")).Succeeded().Json[0].GetProperty("price").GetDouble(), 0.3, 0.5);
    }

    [LinuxFact]
    public void ANewKeyIsPrivateAndReplacesNothing()
    {
        Assert.True(
            OperatingSystem.IsWindows() || File.GetUnixFileMode(PathOf("key.pfx")) == (UnixFileMode)0b110_000_000);
        Run("keygen key.pfx").Ended(2, "exists");
    }

    [Fact]
    public void BadFlagsAndKeysAreNamed()
    {
        using var rsa = RSA.Create(2048);
        using X509Certificate2 old =
            new CertificateRequest("CN=old", rsa, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1)
            .CreateSelfSigned(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddYears(1));
        File.WriteAllBytes(PathOf("old.pfx"), old.Export(X509ContentType.Pkcs12));
        int port = FreePorts();
        Run("worker").Ended(2, "--key");
        Run("worker --key old.pfx").Ended(2, "valid only from");
        Run("worker --key moody.cs").Ended(2, "not a .pfx file");
        Run("worker --key key.pfx --listen 0.0.0.0").Ended(2, "the one address");
        Run($"worker --key key.pfx --port {port} --join 127.0.0.1:{FreePorts()}").Ended(2, "does not answer");
        WriteBook(1);
        Run($"{Moody} --key key.pfx --cluster 127.0.0.1:{port}").Ended(2, "does not answer as a worker");
        Run($"{Moody} --key key.pfx --cluster 127.0.0.1:port").Ended(2, "host and port");
        using var taken = new TcpListener(IPAddress.Loopback, port + 1);
        taken.Start();
        Run($"worker --key key.pfx --port {port}").Ended(2, $"cannot listen on 127.0.0.1:{port + 1}");
    }

    private static bool IsRunning(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return !process.HasExited;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    /// <summary>Orleans waits in silence for whoever passes the handshake.</summary>
    private static bool IsShutOut(int port, X509Certificate2 expected, X509Certificate2 key, int milliseconds)
    {
        using var connection = new TcpClient("127.0.0.1", port) { ReceiveTimeout = 60_000 };
        using var tls = new SslStream(
            connection.GetStream(), false, (_, theirs, _, _) => expected.Equals(theirs), (_, _, _, _, _) => key);
        try
        {
            tls.AuthenticateAsClient("payoff-cluster");
            connection.ReceiveTimeout = milliseconds;
            return tls.ReadByte() < 0;
        }
        catch (Exception error) when (error is IOException or AuthenticationException)
        {
            return error.InnerException is not SocketException { SocketErrorCode: SocketError.TimedOut };
        }
    }

    private static bool PlainTcpIsClosed(int port)
    {
        const byte TlsAlert = 21;
        using var connection = new TcpClient("127.0.0.1", port) { ReceiveTimeout = 60_000 };
        connection.GetStream().Write("A greeting with no TLS around it.\n"u8);
        try
        {
            return connection.GetStream().ReadByte() is -1 or TlsAlert;
        }
        catch (IOException error)
        {
            return error.InnerException is SocketException { SocketErrorCode: SocketError.ConnectionReset };
        }
    }
}
