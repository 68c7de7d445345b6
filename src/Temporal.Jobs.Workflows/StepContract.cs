using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Workflows;

/// <summary>
/// Everything that a workflow has received since its last step, and how far it has read its orders. The same request may be
/// made any number of times: each input counts once, and orders stay until they are answered.
/// </summary>
internal sealed record StepRequest
{
    public IReadOnlyList<ReceivedSignal> Signals { get; init; } = [];
    public IReadOnlyList<Signed> Progress { get; init; } = [];
    public IReadOnlyList<OrderReport> Reports { get; init; } = [];
    public long LastStartOrder { get; init; }
    public long LastOtherOrder { get; init; }
    public int RunningStarts { get; init; }
    public int RunningOthers { get; init; }

    /// <summary>
    /// The ids of the orders whose activities are pending. <see cref="RunningStarts"/> and <see cref="RunningOthers"/> count
    /// the starts among them and the rest, so their sum is this list's length. All three are a stored format, and must stay.
    /// </summary>
    public IReadOnlyList<long> InHand { get; init; } = [];

    /// <summary>The <see cref="StepResult.EndTurn"/> of this execution's first step.</summary>
    public long? EndTurn { get; init; }
    public ViewCursor? Seen { get; init; }

    /// <summary>The <see cref="StepResult.Mark"/> of this execution's last step.</summary>
    public Guid? LastStep { get; init; }
}

/// <summary>
/// A <c>sendevent</c> signal as received. <see cref="Place"/> is its position among the workflow's signals, which identifies it
/// if it has no id.
/// </summary>
internal sealed record ReceivedSignal(string Place, string Text);

/// <summary>
/// How an order's activity ended. <see cref="IsFirstSending"/> is false once this execution has sent it before.
/// </summary>
internal sealed record OrderReport(long OrderId, bool IsFirstSending)
{
    public Signed? Reply { get; init; }
    public bool IsUndelivered { get; init; }

    /// <summary>An agent did not trust the order; <see cref="Error"/> says why.</summary>
    public bool IsRefused { get; init; }
    public string? Error { get; init; }
}

/// <summary>What a workflow must do next. It is recorded in histories: only add to it.</summary>
internal sealed record StepResult
{
    public IReadOnlyList<ActivityRequest> Assignments { get; init; } = [];

    /// <summary>The step left work for the next one, to keep its transaction and its payload small.</summary>
    public bool HasMore { get; init; }
    public WakeTimer? Timer { get; init; }

    /// <summary>Orders whose repeats did not fit in this result. The next step must be given their reports again.</summary>
    public IReadOnlyList<long> Deferred { get; init; } = [];

    /// <summary>The step's id, which differs from that of any other step made for the same request.</summary>
    public Guid? Mark { get; init; }

    /// <summary>The root job's end sequence number when this execution began; a higher one means that its run is over.</summary>
    public long EndTurn { get; init; }

    /// <summary>A new execution should take over: the next run has begun already, or the ledger was restored.</summary>
    public bool StartsAnew { get; init; }

    /// <summary>Set when the workflow has nothing left to do.</summary>
    public WorkflowOutcome? Closing { get; init; }

    /// <summary>What to show in Temporal. Null for a workflow that has no top-level job.</summary>
    public RunViewUpdate? News { get; init; }
}

/// <summary>A signed order, with the task queue and the options for its activity.</summary>
internal sealed record ActivityRequest(long OrderId, string Activity, Signed Order, string TaskQueue, string Summary)
{
    public bool IsRepeat { get; init; }
    public TimeSpan? Delay { get; init; }

    /// <summary>See <see cref="ActivityIds"/>.</summary>
    public string? ActivityId { get; init; }
    public TimeSpan? DeliveryTimeout { get; init; }
    public TimeSpan? HeartbeatTimeout { get; init; }
}

/// <summary>The timer on which a workflow makes its next step.</summary>
internal sealed record WakeTimer(DateTimeOffset Due, TimeSpan In, string Summary);

/// <summary>The workflow's result. A run that failed or was terminated fails the workflow, so that it stands out.</summary>
internal sealed record WorkflowOutcome(string Summary, bool Failed);
