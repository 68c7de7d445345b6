using System.Diagnostics.CodeAnalysis;
using System.Text;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Converters;
using Temporalio.Exceptions;
using Temporalio.Workflows;

namespace Temporal.Jobs.Workflows;

/// <summary>What an execution hands to its successor. All else is in the ledger.</summary>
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
    private long? _endTurn;
    private Guid? _lastStep;
    private (DateTimeOffset Due, CancellationTokenSource Cancel)? _timer;
    private int _sendEventCount;
    private int _signalCount;
    private bool _woken;

    [WorkflowInit]
    public JobWorkflow(ContinueAsNewState? handover = null)
    {
        _signals = [.. handover?.Signals ?? []];
        _signalsBefore = handover?.SignalsBefore ?? 0;
        _endTurn = handover?.EndTurn;
    }

    [WorkflowQuery(Names.StateQuery)]
    public RunState State => _display.State;

    private bool HasInput => _woken || _signals.Count > 0 || _progress.Count > 0 || _reports.Count > 0;

    /// <summary>The signals that are not yet stored must fit in one payload.</summary>
    private bool CanHandOver => _signals.Count <= SignalsPerStep;

    [WorkflowRun]
    [SuppressMessage("Style", "IDE0060", Justification = "The constructor takes the same argument.")]
    public async Task<string> RunAsync(ContinueAsNewState? handover = null)
    {
        while (true)
        {
            var request = TakeInputs();
            var result = await Workflow.ExecuteLocalActivityAsync<StepResult>(Names.StepActivity, [request], StepOptions);
            _display.Show(result.News);
            (_endTurn, _lastStep) = (result.EndTurn, result.Mark);
            _reports.AddRange(request.Reports.IntersectBy(result.Deferred, report => report.OrderId));
            if (result.StartsAnew && CanHandOver) throw ContinueAsNew(endTurn: null);
            if (result.Closing is { } closing && !HasInput)
                return closing.Failed
                    ? throw new ApplicationFailureException(closing.Summary, "JobFailed", nonRetryable: true)
                    : closing.Summary;

            if (CanHandOver && IsTimeToHandOver()) throw ContinueAsNew(result.EndTurn);

            foreach (var assignment in result.Assignments) _ = CarryOutAsync(assignment);
            SetTimer(result.Timer);

            // The pause ends this workflow task, so that one request to the server never holds more than a page of orders.
            if (result.HasMore) await Workflow.DelayWithOptionsAsync(new(TimeSpan.FromMilliseconds(1), "next page"));
            else await Workflow.WaitConditionAsync(() => HasInput);
        }
    }

    /// <summary>Takes the payload unread, so that a malformed one is recorded as an error and not dropped.</summary>
    [WorkflowSignal(Names.SendEventSignal)]
    public async Task SendEventAsync(IRawValue? argument = null)
    {
        var text = argument?.Payload.Data is { } data
            ? Encoding.UTF8.GetString(data.Span[..Math.Min(data.Length, MaxSignalLength)])
            : "";

        // The first run's id survives a reset, so a signal that is applied again keeps its place.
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
            RunningStarts = _starts.InHand.Count,
            LastOtherOrder = _others.Last,
            RunningOthers = _others.InHand.Count,
            InHand = [.. _starts.InHand, .. _others.InHand],
            EndTurn = _endTurn,
            Seen = _display.Cursor,
            LastStep = _lastStep,
        };
        _signals.RemoveRange(0, request.Signals.Count);
        _progress.Clear();
        _reports.Clear();
        _woken = false;
        return request;
    }

    private async Task CarryOutAsync(ActivityRequest assignment)
    {
        var cursor = assignment.Activity == Names.RunActivity ? _starts : _others;
        cursor.Last = Math.Max(cursor.Last, assignment.OrderId);
        cursor.InHand.Add(assignment.OrderId);
        var report = await OrderSender.SendAsync(assignment);
        cursor.InHand.Remove(assignment.OrderId);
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
    private bool IsTimeToHandOver()
    {
        var slack = _others.InHand.Count > 0 || _reports.Count > 0 ? 2 : 1;
        return Workflow.CurrentHistoryLength > HistoryEvents * slack
            || Workflow.CurrentHistorySize > HistoryBytes * slack
            || _signalCount > SignalsPerExecution * slack;
    }

    private ContinueAsNewException ContinueAsNew(long? endTurn)
    {
        var handover = new ContinueAsNewState(_signalsBefore + _sendEventCount, _signals, endTurn);
        return Workflow.CreateContinueAsNewException((JobWorkflow next) => next.RunAsync(handover));
    }

    private sealed class OrderCursor
    {
        public long Last { get; set; }
        public HashSet<long> InHand { get; } = [];
    }
}
