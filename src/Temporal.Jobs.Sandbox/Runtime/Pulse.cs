namespace Temporal.Jobs.Sandbox.Runtime;

/// <summary>Wakes the long polls that wait on one piece of state. Used under the gate.</summary>
internal sealed class Pulse
{
    private TaskCompletionSource? next;

    public Task Next => (next ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    public void Fire()
    {
        next?.SetResult();
        next = null;
    }
}
