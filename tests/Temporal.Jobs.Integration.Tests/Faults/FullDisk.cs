using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Faults;

/// <summary>
/// Makes every new claim of the agent for <c>m1</c> fail, as on a full disk. A real one takes a mount, and modes don't bind root.
/// </summary>
internal sealed class FullDisk(string drafts) : IDisposable
{
    public static async Task<FullDisk> OfAsync(LiveInstance live)
    {
        await Eventually.TrueAsync(() => File.Exists(live.PathOf("agent-m1/tries/.store/id")));
        var drafts = live.PathOf("agent-m1/drafts");
        Directory.Delete(drafts, recursive: true);
        await File.WriteAllTextAsync(drafts, "");
        return new(drafts);
    }

    public void Dispose()
    {
        File.Delete(drafts);
        Directory.CreateDirectory(drafts);
    }
}
