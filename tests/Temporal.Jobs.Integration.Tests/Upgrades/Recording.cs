using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Integration.Tests.Faults.Harness;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Api.Enums.V1;
using Temporalio.Client;

namespace Temporal.Jobs.Integration.Tests.Upgrades;

/// <summary>Writes a release's files, with nothing in them of the machine that recorded them, and no secret.</summary>
internal sealed class Recording(Placeholders placeholders)
{
    public const string Target = "TJOBS_RECORD_TO";

    /// <summary>Gives the instance and a claim store keys that anybody can guess. No worker may have started yet.</summary>
    public static void UseThrowawayKeys(LiveInstance live, string store)
    {
        var (instance, agent) = (ThrowawayKey(1), ThrowawayKey(2));
        live.Database.Use(
            sql => sql.Execute("insert into signing_key values (1, $1, $2)", SigningKey.FromPem(instance).Public, instance));
        new ClaimStore(store).ReadId();
        File.WriteAllText(Path.Combine(store, "tries/.store/key"), agent);
        File.WriteAllText(Path.Combine(store, "tries/.store/id"), SigningKey.FromPem(agent).Id);
    }

    public void Write(string file, string text)
    {
        var path = new FileInfo(Path.Combine(FaultSettings.Text(Target)!, placeholders.Hide(file)));
        path.Directory!.Create();
        File.WriteAllText(path.FullName, placeholders.Hide(text));
    }

    /// <summary>Waits for the execution to close. An event is a line.</summary>
    public async Task WriteHistoryAsync(string name, WorkflowHandle workflow)
    {
        await Eventually.TrueAsync(async () => (await workflow.DescribeAsync()).Status != WorkflowExecutionStatus.Running);
        var history = JsonNode.Parse((await workflow.FetchHistoryAsync()).ToJson())!;
        var events = history["events"]!.AsArray().Select(line => Cleaned(line)!.ToJsonString());
        Write($"histories/{name}.json", $"{{\"events\": [\n{string.Join(",\n", events)}\n]}}\n");
    }

    private static string ThrowawayKey(byte secret)
    {
        using var key = ECDsa.Create(new ECParameters { Curve = ECCurve.NamedCurves.nistP256, D = [.. new byte[31], secret] });
        return $"THROWAWAY TEST KEY. Its secret is the number {secret}.\n{key.ExportPkcs8PrivateKeyPem()}\n";
    }

    /// <summary>Stack traces hold the paths of sources, and payloads are in base 64.</summary>
    private JsonNode? Cleaned(JsonNode? node) => node switch
    {
        JsonArray items => new JsonArray([.. items.Select(Cleaned)]),
        JsonObject fields => new JsonObject(fields.Where(field => field.Key != "stackTrace").Select(field => KeyValuePair.Create(
            field.Key, field is { Key: "data", Value: JsonValue data } ? CleanedPayload($"{data}") : Cleaned(field.Value)))),
        _ => node?.DeepClone(),
    };

    private JsonNode CleanedPayload(string payload) => Convert.ToBase64String(
        Encoding.UTF8.GetBytes(placeholders.Hide(Encoding.UTF8.GetString(Convert.FromBase64String(payload)))));
}
