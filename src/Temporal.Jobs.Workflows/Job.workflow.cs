using System.Diagnostics.CodeAnalysis;
using System.Text;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Converters;
using Temporalio.Exceptions;
using Temporalio.Workflows;

namespace Temporal.Jobs.Workflows;

/// <summary>The state that survives a continue-as-new. Everything else is in the ledger.</summary>
internal sealed record ContinueAsNewState(long SignalsBefore, IReadOnlyList<ReceivedSignal> Signals, long? EndTurn);

/// <summary>
/// One top-level box or job: it takes inputs, has the engine step in the ledger, and carries out the orders that result.
/// It decides nothing itself, so that changing a rule never breaks the replay of a running workflow.
/// </summary>
[Workflow(Names.Workflow)]
internal sealed class JobWorkflow
{
    // Well inside Temporal's 51,200 events, 50 MiB and 10,000 signals, and short enough to replay quickly.
    private const int HistoryEvents = 10_000;
    private const int HistoryBytes = 15 << 20;
    private const int SignalsPerExecution = 4_000;
    private const int MaxSignalLength = 16 << 10;
    private const int SignalsPerStep = 100;

    private static readonly LocalActivityOptions StepOptions = new()
    {
        StartToCloseTimeout = TimeSpan.FromMinutes(6),
        RetryPolicy = new() { InitialInterval = TimeSpan.FromMilliseconds(200), MaximumInterval = TimeSpan.FromSeconds(15) },
        LocalRetryThreshold = TimeSpan.FromSeconds(5),
        CancellationToken = CancellationToken.None,
    };

    private readonly List<ReceivedSignal> _signals;
    private readonly List<Signed> _progress = [];
    private readonly List<OrderReport> _reports = [];
    private readonly OrderCursor _starts = new();
    private readonly OrderCursor _others = new();
    private readonly RunDisplay _display = new();
    private readonly long _signalsBefore;
    private long? _endSequence;
    private Guid? _lastStep;
    private (DateTimeOffset Due, CancellationTokenSource Cancel)? _timer;
    private int _sendEventCount;
    private int _signalCount;
    private bool _woken;

    [WorkflowInit]
    public JobWorkflow(ContinueAsNewState? carried = null)
    {
        _signals = [.. carried?.Signals ?? []];
        _signalsBefore = carried?.SignalsBefore ?? 0;
        _endSequence = carried?.EndTurn;
    }

    [WorkflowQuery(Names.StateQuery)]
    public RunState State => _display.State;

    private bool HasInput => _woken || _signals.Count > 0 || _progress.Count > 0 || _reports.Count > 0;

    /// <summary>The signals that are not yet stored must fit in one payload.</summary>
    private bool CanContinueAsNew => _signals.Count <= SignalsPerStep;

    [WorkflowRun]
    [SuppressMessage("Style", "IDE0060", Justification = "The constructor takes the same argument.")]
    public async Task<string> RunAsync(ContinueAsNewState? carried = null)
    {
        while (true)
        {
            var request = TakeInputs();
            var result = await Workflow.ExecuteLocalActivityAsync<StepResult>(Names.StepActivity, [request], StepOptions);
            _display.Show(result.News);
            (_endSequence, _lastStep) = (result.EndTurn, result.Mark);
            _reports.AddRange(request.Reports.IntersectBy(result.Deferred, report => report.OrderId));
            if (result.StartsAnew && CanContinueAsNew) throw ContinueAsNew(endSequence: null);
            if (result.Closing is { } outcome && !HasInput)
                return outcome.Failed
                    ? throw new ApplicationFailureException(outcome.Summary, "JobFailed", nonRetryable: true)
                    : outcome.Summary;

            if (CanContinueAsNew && ShouldContinueAsNew()) throw ContinueAsNew(result.EndTurn);

            foreach (var activity in result.Assignments) _ = CarryOutAsync(activity);
            SetTimer(result.Timer);

            // The pause ends this workflow task, so that one request to the server never holds more than a page of orders.
            if (result.HasMore) await Workflow.DelayWithOptionsAsync(new(TimeSpan.FromMilliseconds(1), "next page"));
            else await Workflow.WaitConditionAsync(() => HasInput);
        }
    }

    /// <summary>Takes the raw payload, so that a malformed one is recorded as an error and not dropped.</summary>
    [WorkflowSignal(Names.SendEventSignal)]
    public async Task SendEventAsync(IRawValue? argument = null)
    {
        var text = argument?.Payload.Data is { } data
            ? Encoding.UTF8.GetString(data.Span[..Math.Min(data.Length, MaxSignalLength)])
            : "";

        // The first run's id survives a reset, so a signal that is applied again gets the same key.
        _signals.Add(new($"{Workflow.Info.FirstExecutionRunId}/{_signalsBefore + _sendEventCount++}", text));
        _signalCount++;
    }

    [WorkflowSignal(Names.WakeSignal)]
    public async Task WakeAsync()
    {
        _woken = true;
        _signalCount++;
    }

    [WorkflowSignal(Names.ProgressSignal)]
    public async Task ProgressAsync(Signed? progress)
    {
        if (progress is not null) _progress.Add(progress);
        _signalCount++;
    }

    private StepRequest TakeInputs()
    {
        var request = new StepRequest
        {
            Signals = [.. _signals.Take(SignalsPerStep)],
            Progress = [.. _progress],
            Reports = [.. _reports],
            LastStartOrder = _starts.Last,
            RunningStarts = _starts.Pending.Count,
            LastOtherOrder = _others.Last,
            RunningOthers = _others.Pending.Count,
            InHand = [.. _starts.Pending, .. _others.Pending],
            EndTurn = _endSequence,
            Seen = _display.Cursor,
            LastStep = _lastStep,
        };
        _signals.RemoveRange(0, request.Signals.Count);
        _progress.Clear();
        _reports.Clear();
        _woken = false;
        return request;
    }

    private async Task CarryOutAsync(ActivityRequest activity)
    {
        var cursor = activity.Activity == Names.RunActivity ? _starts : _others;
        cursor.Last = Math.Max(cursor.Last, activity.OrderId);
        cursor.Pending.Add(activity.OrderId);
        var report = await OrderSender.SendAsync(activity);
        cursor.Pending.Remove(activity.OrderId);
        _reports.Add(report);
    }

    private void SetTimer(WakeTimer? wanted)
    {
        if (_timer?.Due == wanted?.Due) return;
        _timer?.Cancel.Cancel();
        _timer = null;
        if (wanted is not null) _ = WakeAtAsync(wanted);
    }

    private async Task WakeAtAsync(WakeTimer timer)
    {
        var cancel = new CancellationTokenSource();
        _timer = (timer.Due, cancel);
        try
        {
            await Workflow.DelayWithOptionsAsync(new(timer.In, timer.Summary, cancel.Token));
            if (_timer?.Cancel == cancel) _timer = null;
            _woken = true;
        }
        catch (Exception error) when (TemporalException.IsCanceledException(error))
        {
            // Another timer took its place.
        }
    }

    /// <summary>
    /// Tries re-attach by their claims, but a mail or a signal would be sent twice: those are waited for if possible.
    /// </summary>
    private bool ShouldContinueAsNew()
    {
        var slack = _others.Pending.Count > 0 || _reports.Count > 0 ? 2 : 1;
        return Workflow.CurrentHistoryLength > HistoryEvents * slack
            || Workflow.CurrentHistorySize > HistoryBytes * slack
            || _signalCount > SignalsPerExecution * slack;
    }

    private ContinueAsNewException ContinueAsNew(long? endSequence)
    {
        var carried = new ContinueAsNewState(_signalsBefore + _sendEventCount, _signals, endSequence);
        return Workflow.CreateContinueAsNewException((JobWorkflow next) => next.RunAsync(carried));
    }

    private sealed class OrderCursor
    {
        public long Last { get; set; }
        public HashSet<long> Pending { get; } = [];
    }
}
