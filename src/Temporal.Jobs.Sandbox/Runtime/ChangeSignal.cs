namespace Temporal.Jobs.Sandbox.Runtime;

/// <summary>Wakes the long polls that wait on one piece of state. Use it only under the <see cref="StateLock"/>.</summary>
internal sealed class ChangeSignal
{
    private TaskCompletionSource? _next;

    public Task Next => (_next ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    public void Fire()
    {
        _next?.SetResult();
        _next = null;
    }
}
