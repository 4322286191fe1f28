using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace PehStream.Tests.Live;

public sealed class NatsSecurityTests
{
    [FactNeeding(Need.Nats)]
    public async Task A_password_and_TLS_work_and_no_secret_is_stored_or_shown()
    {
        using var folder = new TempFolder();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        var request = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256)
        {
            CertificateExtensions = { names.Build() },
        };
        using X509Certificate2 certificate = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        Dictionary<string, string> trust = new() { ["NATS_CA"] = folder.Write("cert.pem", certificate.ExportCertificatePem()) };
        using var server = new NatsServer(
            "--user",
            "ada",
            "--pass",
            "hunter@2",
            "--tls",
            "--tlscert",
            trust["NATS_CA"],
            "--tlskey",
            folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem()));
        await server.StartAsync();
        string Url(string password) => $"tls://ada:{password}@127.0.0.1:{server.Port}";
        using var run = new NatsRun(Url("hunter%402"));

        using var producer = new ChildProcess("dotnet", [Tool.Assembly, .. run.Command(speed: "3000")], trust);
        await NatsRun.DeliverMoreAsync(producer, triggers: 5);
        string served = await Web.Client.GetStringAsync($"{await producer.UrlAsync()}/status");
        await NatsRun.StopAsync(producer);
        Outcome fit = await ChildProcess.RunAsync("dotnet", [Tool.Assembly, "fit", Url("hunter%402"), "--json"], trust);
        Outcome wrong = await ChildProcess.RunAsync("dotnet", [Tool.Assembly, "fit", Url("hunter3")], trust);
        Outcome untrusted = await Tool.RunAsync("fit", Url("hunter%402"));

        Assert.Equal(Runs.Triggers(run.Folder).Count, (int)fit.Json["events"]!);
        Expect.Failure(2, "Authorization", wrong);
        Expect.Failure(2, "certificate", untrusted);
        Assert.DoesNotContain(
            "hunter",
            string.Concat([
                served,
                producer.Output,
                producer.Errors,
                fit.Output,
                fit.Errors,
                wrong.Errors,
                untrusted.Errors,
                .. Directory.GetFiles(run.Folder).Select(File.ReadAllText),
            ]));
    }
}
