using NodaTime;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Cli.Input;

/// <summary>
/// What is needed besides their text to interpret definitions: an instance's name, settings, time and zone table.
/// </summary>
internal sealed record InstanceContext(string Instance, EngineSettings Settings, Instant Now, EstateSource Zones)
{
    public static InstanceContext Offline(AutoSysRelease release) => new(
        EnvironmentVariables.Name ?? InstanceName.Default, new() { Release = release }, SystemClock.Instance.GetCurrentInstant(),
        new());

    public static InstanceContext Of(Processor stored, Sql sql) =>
        new(stored.Instance, stored.Settings, stored.Now, new ZoneTable(Store.Reports.Zones.ByEntryName(sql)));

    /// <summary>A processor over an empty estate in memory.</summary>
    public Processor NewProcessor() => new(new(Zones), Settings, Instance, Now);

    private sealed class ZoneTable(Dictionary<string, string> entries) : EstateSource
    {
        public override string? ZoneEntry(string name) => entries.GetValueOrDefault(name);
    }
}
