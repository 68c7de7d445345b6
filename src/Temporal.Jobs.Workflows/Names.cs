namespace Temporal.Jobs.Workflows;

/// <summary>The names that cross the wire. Applications and running workflows rely on them.</summary>
internal static class Names
{
    public const string Workflow = "Job";

    /// <summary>Signal from an application or the event table.</summary>
    public const string SendEventSignal = "sendevent";

    /// <summary>Signal without arguments: the ledger has changes for this workflow.</summary>
    public const string WakeSignal = "wake";

    /// <summary>Signal from an agent, with a signed <c>ProgressMessage</c>.</summary>
    public const string ProgressSignal = "progress";

    /// <summary>Query without arguments: a <see cref="RunState"/>.</summary>
    public const string StateQuery = "state";

    /// <summary>Local activity: <see cref="StepRequest"/> to <see cref="StepResult"/>.</summary>
    public const string StepActivity = "Step";

    // An order travels as a signed OrderMessage, and its answer as a signed ReplyMessage.

    /// <summary>Scheduler activity: <c>ChooseOrder</c> to a machine's name.</summary>
    public const string ChooseActivity = "ChooseMachine";

    /// <summary>Scheduler activity: <c>MailOrder</c> to nothing.</summary>
    public const string MailActivity = "SendMail";

    /// <summary>Agent activity: <c>StartOrder</c> to <c>TryOutcome</c>.</summary>
    public const string RunActivity = "RunJob";

    /// <summary>Agent activity: <c>SignalOrder</c> to <c>TryOutcome</c>, or to null if the try is still running.</summary>
    public const string SignalActivity = "SignalJob";

    /// <summary>Agent activity: <c>ProbeOrder</c> to <c>MachineReading</c>.</summary>
    public const string ProbeActivity = "ProbeMachine";

    /// <summary>The type of the failure with which an agent turns away an order that it does not trust.</summary>
    public const string RefusalType = "UntrustedOrder";

    /// <summary>The message of that failure if the agent cannot verify the order. Schedulers compare it, so keep it.</summary>
    public const string NotSignedRefusal = "it is not signed with the key that this agent holds; see 'tjobs keys'";

    public const string RequestWorkflow = "AgentRequest";

    /// <summary>Agent activity: <c>AgentRequest</c> to <c>AgentAnswer</c>.</summary>
    public const string AnswerActivity = "AnswerRequest";

    public const string CommandWorkflow = "JobCommand";

    /// <summary>Scheduler activity: a signed <c>JobCommand</c> to <c>CommandPage</c>.</summary>
    public const string CommandActivity = "RunJobCommand";

    /// <summary>Stays open for as long as one agent's heartbeats arrive.</summary>
    public const string HeartbeatWorkflow = "AgentHeartbeat";

    /// <summary>Scheduler activity: a signed <c>AgentRegistration</c> to nothing.</summary>
    public const string RegisterActivity = "RegisterAgent";

    /// <summary>The activity that an agent keeps alive with its heartbeats, and also that activity's id.</summary>
    public const string HeartbeatActivity = "AwaitHeartbeats";

    /// <summary>Scheduler activity: a machine's name to nothing.</summary>
    public const string HeartbeatsStoppedActivity = "HeartbeatsStopped";

    public static string WorkflowId(string instance, string key) => $"{instance}/{key}";

    public static string SchedulerQueue(string instance) => $"tjobs-{instance}";

    /// <summary>For the commands that jobs run through their agents.</summary>
    public static string CommandQueueOf(string schedulerQueue) => $"{schedulerQueue}/commands";

    public static string HeartbeatQueue(string instance) => $"{SchedulerQueue(instance)}/heartbeats";

    public static string HeartbeatWorkflowId(string instance, string machine, string store) =>
        WorkflowId(instance, $"agent/{machine.ToLowerInvariant()}/{store}");

    public static string MachineQueue(string instance, string machine) => $"tjobs-{instance}@{machine.ToLowerInvariant()}";

    /// <summary>For kills, probes and operators' requests, which must not wait behind a burst of starts.</summary>
    public static string UrgentQueue(string instance, string machine) => $"tjobs-{instance}-urgent@{machine.ToLowerInvariant()}";
}
