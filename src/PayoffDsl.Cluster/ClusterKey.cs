using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace PayoffDsl.Cluster;

/// <summary>
/// The one certificate that every worker and client of a cluster holds. Each end of a connection proves that it has the
/// private key, and accepts no other certificate, whoever signed it.
/// </summary>
internal sealed class ClusterKey(X509Certificate2 certificate) : IDisposable
{
    private const string Name = "payoff-cluster";
    private const string ForServers = "1.3.6.1.5.5.7.3.1", ForClients = "1.3.6.1.5.5.7.3.2";
    private const int Years = 10;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>Returns a new key, as a PKCS #12 file.</summary>
    public static byte[] Create()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={Name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, true));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new(ForServers), new(ForClients)], false));

        // A day early, for machines whose clocks are behind.
        DateTimeOffset start = DateTimeOffset.UtcNow.AddDays(-1);
        using X509Certificate2 made = request.CreateSelfSigned(start, start.AddYears(Years));
        return made.Export(X509ContentType.Pkcs12);
    }

    /// <exception cref="ClusterException">It could not serve both ends of a connection.</exception>
    /// <exception cref="CryptographicException">It is no PKCS #12 file, or the password is wrong.</exception>
    public static ClusterKey Read(byte[] file, string? password)
    {
        X509Certificate2 certificate = X509CertificateLoader.LoadPkcs12(file, password);
        bool Allows(string use) => certificate.Extensions.OfType<X509EnhancedKeyUsageExtension>()
            .All(uses => uses.EnhancedKeyUsages[use] is not null);
        string? fault = !certificate.HasPrivateKey ? "It has no private key."
            : !IsInDate(certificate) ? $"It is valid only from {certificate.NotBefore:u} to {certificate.NotAfter:u}."
            : !Allows(ForServers) || !Allows(ForClients)
                ? "Its uses must include both server and client authentication."
            : null;
        return fault is null ? new(certificate) : throw new ClusterException(fault);
    }

    public void Secure(TlsOptions options)
    {
        options.LocalCertificate = certificate;
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (other, _, _) => IsOurs(other);
        options.OnAuthenticateAsClient = (_, ssl) => ssl.TargetHost = Name;
    }

    /// <summary>Returns why an address is not that of a worker with this key, or null if it is.</summary>
    /// <remarks>Orleans would only try again and again.</remarks>
    public async Task<string?> Knock(IPEndPoint address, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Patience);
        bool hasOtherKey = false;
        try
        {
            using var connection = new TcpClient();
            await connection.ConnectAsync(address, limit.Token);
            await using var tls = new SslStream(connection.GetStream());
            await tls.AuthenticateAsClientAsync(
                new SslClientAuthenticationOptions
                {
                    TargetHost = Name,
                    ClientCertificates = [certificate],
                    RemoteCertificateValidationCallback = (_, other, _, _) => !(hasOtherKey = !IsOurs(other)),
                },
                limit.Token);
            return null;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested
            && error is SocketException or IOException or AuthenticationException or OperationCanceledException)
        {
            return hasOtherKey
                ? "has another key. Pass the --key that it was started with."
                : "does not answer as a worker. Start one there with 'payoff worker', or check the address.";
        }
    }

    public void Dispose() => certificate.Dispose();

    private static bool IsInDate(X509Certificate2 certificate) =>
        certificate.NotBefore <= DateTime.Now && DateTime.Now <= certificate.NotAfter;

    private bool IsOurs(X509Certificate? other) =>
        IsInDate(certificate) && other is not null
            && other.GetRawCertData().AsSpan().SequenceEqual(certificate.RawData);
}
