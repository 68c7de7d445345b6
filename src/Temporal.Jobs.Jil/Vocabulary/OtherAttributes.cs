using static Temporal.Jobs.Jil.Vocabulary.AttributeTraits;
using static Temporal.Jobs.Jil.Vocabulary.ValueKinds;

namespace Temporal.Jobs.Jil.Vocabulary;

/// <summary>The attributes of everything but a job's definition.</summary>
internal static class OtherAttributes
{
    public static AttributeTable Machine { get; } = new(
        new("type", OneOf("r", "v", "n", "t", "c", "a", "w", "p", "u", "l", "d")),
        new("max_load", Count),
        new("factor", Fraction),
        new("description", Prose, Quoted),
        new("port", Number(0, ushort.MaxValue), OnlyKept) { Defaults = ["7520"] },
        new("node_name", MachineName),
        new("agent_name", Label, OnlyKept) { Defaults = ["WA_AGENT"] },
        new("encryption_type", Label, OnlyKept) { Defaults = ["DEFAULT", "NONE"] },
        new("key_to_agent", Text, OnlyKept),
        new("opsys", Label, OnlyKept) { Defaults = ["linux"] },
        new("character_code", Label, OnlyKept) { Defaults = ["ASCII"] },
        new("heartbeat_attempts", Count, OnlyKept),
        new("heartbeat_freq", Count, OnlyKept),
        new("provision", Toggle, OnlyKept),
        new("administrator", Label, OnlyKept),
        new("force", Toggle),
        new("remove_references", Toggle),
        new("machine", MachineName, AddsUp));

    public static AttributeTable Resource { get; } = new(
        new("res_type", OneOf("R", "D", "T")),
        new("machine", MachineName),
        new("amount", Number(-int.MaxValue, int.MaxValue)),
        new("description", Prose, Quoted));

    public static AttributeTable ExternalInstance { get; } = new(
        new("xtype", Label, OnlyKept) { Defaults = ["a"] },
        new("xmachine", Text, OnlyKept),
        new("xport", Label, OnlyKept),
        new("xmanager", Label, OnlyKept),
        new("xcrypt_type", Label, OnlyKept),
        new("xkey_to_manager", Text, OnlyKept));

    public static AttributeTable Monitor { get; } = new(
        new("mode", OneOf("m", "b", "monitor", "browser")),
        new("all_events", Toggle),
        new("alarm", Toggle),
        new("all_status", Toggle),
        new("running", Toggle),
        new("success", Toggle),
        new("failure", Toggle),
        new("terminated", Toggle),
        new("starting", Toggle),
        new("restart", Toggle),
        new("job_filter", OneOf("a", "b", "j", "all", "box", "job")),
        new("job_name", Name),
        new("currun", Toggle),
        new("after_time", DateAndTime, Quoted),
        new("sound", Toggle),
        new("alarm_verif", Toggle));

    public static AttributeTable Rename { get; } = new(new AttributeInfo("new_name", Name));
}
