using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;

namespace Temporal.Jobs.Engine.Model;

// The numbers are stored. They are AutoSys's own, but for events 144 and 147 to 149 and alarms from 546, which are ours.

internal enum JobStatus
{
    [JsonStringEnumMemberName("RUNNING")] Running = 1,
    [JsonStringEnumMemberName("STARTING")] Starting = 3,
    [JsonStringEnumMemberName("SUCCESS")] Success = 4,
    [JsonStringEnumMemberName("FAILURE")] Failure = 5,
    [JsonStringEnumMemberName("TERMINATED")] Terminated = 6,
    [JsonStringEnumMemberName("ON_ICE")] OnIce = 7,
    [JsonStringEnumMemberName("INACTIVE")] Inactive = 8,
    [JsonStringEnumMemberName("ACTIVATED")] Activated = 9,
    [JsonStringEnumMemberName("RESTART")] Restart = 10,
    [JsonStringEnumMemberName("ON_HOLD")] OnHold = 11,
    [JsonStringEnumMemberName("QUE_WAIT")] QueueWait = 12,
    [JsonStringEnumMemberName("PEND_MACH")] PendingMachine = 14,
    [JsonStringEnumMemberName("RESWAIT")] ResourceWait = 15,
    [JsonStringEnumMemberName("ON_NOEXEC")] OnNoExec = 16,
}

internal enum EventKind
{
    [JsonStringEnumMemberName("CHANGE_STATUS")] ChangeStatus = 101,
    [JsonStringEnumMemberName("KILLJOB")] KillJob = 105,
    [JsonStringEnumMemberName("ALARM")] Alarm = 106,
    [JsonStringEnumMemberName("STARTJOB")] StartJob = 107,
    [JsonStringEnumMemberName("FORCE_STARTJOB")] ForceStartJob = 108,
    [JsonStringEnumMemberName("STOP_DEMON")] StopDemon = 109,
    [JsonStringEnumMemberName("JOB_ON_ICE")] OnIce = 110,
    [JsonStringEnumMemberName("JOB_OFF_ICE")] OffIce = 111,
    [JsonStringEnumMemberName("JOB_ON_HOLD")] OnHold = 112,
    [JsonStringEnumMemberName("JOB_OFF_HOLD")] OffHold = 113,
    [JsonStringEnumMemberName("COMMENT")] Comment = 117,
    [JsonStringEnumMemberName("DELETEJOB")] DeleteJob = 119,
    [JsonStringEnumMemberName("CHANGE_PRIORITY")] ChangePriority = 120,
    [JsonStringEnumMemberName("SET_GLOBAL")] SetGlobal = 125,
    [JsonStringEnumMemberName("SEND_SIGNAL")] SendSignal = 126,
    [JsonStringEnumMemberName("EXTERNAL_DEPENDENCY")] ExternalDependency = 127,
    [JsonStringEnumMemberName("MACH_OFFLINE")] MachineOffline = 130,
    [JsonStringEnumMemberName("MACH_ONLINE")] MachineOnline = 131,
    [JsonStringEnumMemberName("RELEASE_RESOURCE")] ReleaseResource = 137,
    [JsonStringEnumMemberName("ALERT")] Alert = 139,
    [JsonStringEnumMemberName("REPLY_RESPONSE")] ReplyResponse = 140,
    [JsonStringEnumMemberName("RESTARTJOB")] RestartJob = 143,
    [JsonStringEnumMemberName("AGGREGATE")] Aggregate = 144,
    [JsonStringEnumMemberName("JOB_ON_NOEXEC")] OnNoExec = 145,
    [JsonStringEnumMemberName("JOB_OFF_NOEXEC")] OffNoExec = 146,
    [JsonStringEnumMemberName("BYPASS")] Bypass = 147,
    [JsonStringEnumMemberName("SUSPENDJOB")] SuspendJob = 148,
    [JsonStringEnumMemberName("RESUMEJOB")] ResumeJob = 149,
}

internal enum Alarm
{
    [JsonStringEnumMemberName("FORKFAIL")] ForkFail = 501,
    [JsonStringEnumMemberName("MINRUNALARM")] MinRun = 502,
    [JsonStringEnumMemberName("JOBFAILURE")] JobFailure = 503,
    [JsonStringEnumMemberName("MAX_RETRYS")] MaxRetries = 505,
    [JsonStringEnumMemberName("STARTJOBFAIL")] StartJobFail = 506,
    [JsonStringEnumMemberName("EVENT_HDLR_ERROR")] EventHandlerError = 507,
    [JsonStringEnumMemberName("EVENT_QUE_ERROR")] EventQueueError = 508,
    [JsonStringEnumMemberName("JOBNOT_ONICEHOLD")] NotOnIceOrHold = 509,
    [JsonStringEnumMemberName("MAXRUNALARM")] MaxRun = 510,
    [JsonStringEnumMemberName("RESOURCE")] Resource = 512,
    [JsonStringEnumMemberName("MISSING_HEARTBEAT")] MissingHeartbeat = 513,
    [JsonStringEnumMemberName("CHASE")] Chase = 514,
    [JsonStringEnumMemberName("DATABASE_COMM")] DatabaseCommunication = 516,
    [JsonStringEnumMemberName("APP_SERVER_COMM")] TemporalCommunication = 517,
    [JsonStringEnumMemberName("VERSION_MISMATCH")] VersionMismatch = 518,
    [JsonStringEnumMemberName("DB_ROLLOVER")] DatabaseRollover = 519,
    [JsonStringEnumMemberName("EP_ROLLOVER")] SchedulerRollover = 520,
    [JsonStringEnumMemberName("EP_SHUTDOWN")] SchedulerShutdown = 521,
    [JsonStringEnumMemberName("EP_HIGH_AVAIL")] SchedulerHighAvailability = 522,
    [JsonStringEnumMemberName("DB_PROBLEM")] DatabaseProblem = 523,
    [JsonStringEnumMemberName("DUPLICATE_EVENT")] DuplicateEvent = 524,
    [JsonStringEnumMemberName("INSTANCE_UNAVAILABLE")] InstanceUnavailable = 525,
    [JsonStringEnumMemberName("AUTO_PING")] AutoPing = 526,
    [JsonStringEnumMemberName("EXTERN_DEPS_ERROR")] ExternalDependencyError = 529,
    [JsonStringEnumMemberName("MULTIPLE_EP_SHUTDOWN")] MultipleSchedulerShutdown = 530,
    [JsonStringEnumMemberName("MACHINE_UNAVAILABLE")] MachineUnavailable = 532,
    [JsonStringEnumMemberName("SERVICEDESK_FAILURE")] ServiceDeskFailure = 533,
    [JsonStringEnumMemberName("UNINOTIFY_FAILURE")] NotificationFailure = 534,
    [JsonStringEnumMemberName("CPI_JOBNAME_INVALID")] CrossPlatformNameInvalid = 535,
    [JsonStringEnumMemberName("CPI_UNAVAILABLE")] CrossPlatformUnavailable = 536,
    [JsonStringEnumMemberName("MUST_START_ALARM")] MustStart = 537,
    [JsonStringEnumMemberName("MUST_COMPLETE_ALARM")] MustComplete = 538,
    [JsonStringEnumMemberName("WAIT_REPLY_ALARM")] WaitReply = 539,
    [JsonStringEnumMemberName("KILLJOBFAIL")] KillJobFail = 540,
    [JsonStringEnumMemberName("SENDSIGFAIL")] SendSignalFail = 541,
    [JsonStringEnumMemberName("REPLY_RESPONSE_FAIL")] ReplyResponseFail = 542,
    [JsonStringEnumMemberName("RETURN_RESOURCE_FAIL")] ReturnResourceFail = 543,
    [JsonStringEnumMemberName("RESTARTJOBFAIL")] RestartJobFail = 544,
    [JsonStringEnumMemberName("QUEUEDJOB_STARTFAIL")] QueuedJobStartFail = 546,
    [JsonStringEnumMemberName("JOBTERMINATED")] JobTerminated = 549,
}

/// <summary>Converts between the codes and AutoSys's names for them.</summary>
internal static class Codes
{
    /// <summary>Release 0.1.0 could store a number that has no name, and a report must still print its row.</summary>
    public static string AutoSysName<T>(this T code) where T : struct, Enum =>
        Of<T>.Table.Names.GetValueOrDefault(Unsafe.BitCast<T, int>(code)) ?? $"UNKNOWN_{Unsafe.BitCast<T, int>(code)}";

    public static bool IsDefined<T>(this T code) where T : struct, Enum =>
        Of<T>.Table.Names.ContainsKey(Unsafe.BitCast<T, int>(code));

    public static T? Parse<T>(string name) where T : struct, Enum =>
        Of<T>.Table.Numbers.TryGetValue(name.Trim(), out var number) ? Unsafe.BitCast<int, T>(number) : null;

    public static bool HasEnded(this JobStatus status) =>
        status is JobStatus.Success or JobStatus.Failure or JobStatus.Terminated;

    /// <summary>The statuses for which <c>notrunning()</c> is false.</summary>
    public static bool CountsAsRunning(this JobStatus status) =>
        status is JobStatus.Starting or JobStatus.Running or JobStatus.Restart;

    public static bool IsSetAside(this JobStatus status) => status is JobStatus.OnHold or JobStatus.OnIce;

    private static class Of<T>
    {
        public static readonly Table Table = new(typeof(T));
    }

    /// <summary>
    /// Keyed by number, since a dictionary for each enum type would be JIT-compiled at the start of every command.
    /// </summary>
    private sealed class Table
    {
        public Table(Type codes)
        {
            foreach (var field in codes.GetFields(BindingFlags.Public | BindingFlags.Static))
            {
                var number = (int)field.GetRawConstantValue()!;
                Names.Add(number, field.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()!.Name);
                Numbers.Add(Names[number], number);
            }
        }

        public Dictionary<int, string> Names { get; } = [];

        public Dictionary<string, int> Numbers { get; } = new(StringComparer.OrdinalIgnoreCase);
    }
}
