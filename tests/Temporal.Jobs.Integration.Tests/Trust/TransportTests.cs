using System.Security.Cryptography;
using System.Text;
using Google.Protobuf;
using Serilog.Core;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Integration.Tests.Support;
using Temporalio.Api.Common.V1;
using Temporalio.Client;

namespace Temporal.Jobs.Integration.Tests.Trust;

public sealed class TransportTests
{
    private const string ApiKey = "the-api-key";

    [Fact]
    public async Task An_instance_runs_over_mutual_TLS_with_an_API_key_and_encrypted_payloads_and_shows_no_secret()
    {
        await using var tjobs = new TestInstance();
        Certificates.WriteTo(tjobs.Folder);
        await using var temporal = await GuardedTemporal.StartAsync(tjobs.Folder, ApiKey);
        var password = new Uri((await tjobs.UseSharedPostgresAsync()).Url).UserInfo.Split(':')[1];
        var payloadKey = RandomNumberGenerator.GetHexString(64);
        PrivateFile.Write(Path.Combine(tjobs.Home.Folder, "payload.key"), payloadKey);
        File.WriteAllText(tjobs.Home.ConfigFile, "PayloadKeyFile=payload.key\n");
        tjobs.Variables["TEMPORAL_ADDRESS"] = temporal.Address;
        tjobs.Variables["TEMPORAL_TLS_SERVER_CA_CERT_PATH"] = $"{tjobs.Folder}/ca.crt";
        tjobs.Variables["TEMPORAL_API_KEY"] = ApiKey;
        Assert.Contains(temporal.Address, (await tjobs.RunAsync("agent")).FailedInOneLine());

        tjobs.Variables["TEMPORAL_TLS_CLIENT_CERT_PATH"] = $"{tjobs.Folder}/client.crt";
        tjobs.Variables["TEMPORAL_TLS_CLIENT_KEY_PATH"] = $"{tjobs.Folder}/client.key";
        tjobs.Variables["TEMPORAL_API_KEY"] = "a-wrong-key";
        var refusal = (await tjobs.RunAsync("agent")).FailedInOneLine();
        Assert.True(refusal.EndsWith(": unknown API key", StringComparison.Ordinal), refusal);

        tjobs.Variables["TEMPORAL_API_KEY"] = ApiKey;
        await tjobs.UpAsync();
        var seen = Path.Combine(tjobs.Folder, "seen");
        var look = $"env; cat /proc/$PPID/environ /proc/$PPID/cmdline /proc/{InstanceOwner.Read(tjobs.Home)!.Pid}/cmdline";
        var jil = $"insert_job: a\nmachine: localhost\npermission: wx,mx\ncommand: ({look}; echo confidential) >{seen}\n";
        (await tjobs.PipeAsync(jil, "jil")).Succeeded();

        // An application has no key, and sends its signal in clear.
        var application = await TemporalClient.ConnectAsync(new(temporal.UnguardedAddress));
        var run = await application.StartWorkflowAsync("Job", [], new($"{tjobs.Name}/job/a", $"tjobs-{tjobs.Name}")
        {
            StartSignal = "sendevent",
            StartSignalArgs = [new { Event = "STARTJOB", Job = "a" }],
        });
        await Eventually.EqualAsync("SUCCESS\n", async () => (await tjobs.RunAsync("autostatus", "-J", "a")).Stdout);
        var events = (await run.FetchHistoryAsync()).Events;
        await tjobs.DownAsync();

        var history = Encoding.Latin1.GetString([.. events.SelectMany(each => each.ToByteArray())]);
        Assert.Contains("RunJob", history);
        Assert.DoesNotContain("confidential", history);
        var shown = string.Concat(Directory.GetFiles(tjobs.Home.LogsFolder).Append(seen).Select(File.ReadAllText));
        Assert.Contains("AUTO_JOB_NAME=a", shown);
        Assert.All([ApiKey, password, payloadKey, "PRIVATE KEY"], secret => Assert.DoesNotContain(secret, shown));
    }

    [Fact]
    public async Task PostgreSQL_takes_TLS_and_a_client_certificate_from_the_URL_or_from_the_PG_variables()
    {
        await using var tjobs = new TestInstance();
        using var home = new ThrowawayHome("TLS");
        await (await EmbeddedPostgres.StartAsync(home.Home, durable: false, Logger.None, default)).DisposeAsync();
        var data = Path.Combine(home.Home.PostgresFolder, "data");
        Certificates.WriteTo(data);
        Certificates.WriteTo(tjobs.Folder);
        File.AppendAllText($"{data}/postgresql.auto.conf", "ssl = on\nssl_ca_file = 'ca.crt'\n");
        File.WriteAllText($"{data}/pg_hba.conf", "hostssl all all 127.0.0.1/32 scram-sha-256 clientcert=verify-ca\n");
        await using var server = await EmbeddedPostgres.StartAsync(home.Home, durable: false, Logger.None, default);

        tjobs.Variables["TJOBS_DATABASE"] = $"{server.Url()}?sslmode=require";
        Assert.Contains("client certificate", (await tjobs.RunAsync("keys")).FailedInOneLine());

        tjobs.Variables["TJOBS_DATABASE"] =
            $"{server.Url()}?sslmode=verify-full&sslrootcert={data}/ca.crt&sslcert={data}/client.crt&sslkey={data}/client.key";
        var key = (await tjobs.RunAsync("keys")).Succeeded();

        tjobs.Variables["TJOBS_DATABASE"] = "postgresql://";
        (string, string)[] variables =
        [
            ("PGHOST", "127.0.0.1"), ("PGPORT", $"{server.Port}"), ("PGDATABASE", "postgres"), ("PGUSER", EmbeddedPostgres.User),
            ("PGPASSWORD", server.Password), ("PGSSLMODE", "verify-full"), ("PGSSLROOTCERT", $"{data}/ca.crt"),
            ("PGSSLCERT", $"{data}/client.crt"), ("PGSSLKEY", $"{data}/client.key"),
        ];
        foreach (var (name, value) in variables) tjobs.Variables[name] = value;
        Assert.Equal(key, (await tjobs.RunAsync("keys")).Succeeded());

        tjobs.Variables["PGSSLROOTCERT"] = $"{tjobs.Folder}/ca.crt";
        Assert.Contains("certificate", (await tjobs.RunAsync("keys")).FailedInOneLine());
    }

    [Fact]
    public async Task An_older_key_still_decrypts_and_a_payload_that_no_key_opens_passes_unchanged()
    {
        var (older, newer) = (RandomNumberGenerator.GetBytes(32), RandomNumberGenerator.GetBytes(32));
        Payload[] plain = [new() { Data = ByteString.CopyFromUtf8("text") }];

        var encrypted = await new PayloadCipher([older]).EncodeAsync(plain);

        Assert.NotEqual(plain, encrypted);
        Assert.Equal(plain, await new PayloadCipher([newer, older]).DecodeAsync(encrypted));
        Assert.Equal(encrypted, await new PayloadCipher([newer]).DecodeAsync(encrypted));
    }

    [Fact]
    public void A_payload_key_that_is_malformed_or_open_to_all_is_refused_unquoted()
    {
        using var throwaway = new ThrowawayHome("ACE");
        var (home, file) = (throwaway.Home, Path.Combine(throwaway.Home.Folder, "key"));
        File.WriteAllText(home.ConfigFile, "PayloadKeyFile=key");
        PrivateFile.Write(file, "hunter2");
        Assert.Matches("^(?!.*hunter2).*openssl rand", Assert.Throws<CommandException>(() => PayloadCipher.Of(home)).Message);

        File.SetUnixFileMode(file, UnixFileMode.UserRead | UnixFileMode.OtherRead);
        Assert.Contains("every user can read", Assert.Throws<CommandException>(() => PayloadCipher.Of(home)).Message);
    }
}
