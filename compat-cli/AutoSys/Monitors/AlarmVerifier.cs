using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Store.Alarms;

namespace Temporal.Jobs.Cli.AutoSys.Monitors;

/// <summary>Asks the operator for initials and a comment on an alarm, and records them as its acknowledgement.</summary>
internal sealed class AlarmVerifier(AlarmStore alarms, Caller caller, TimeSpan interval)
{
    private bool _inputHasEnded;

    /// <summary>Calls <paramref name="remind"/> at each interval until someone starts to answer.</summary>
    public void Verify(long id, Action remind)
    {
        if (_inputHasEnded || Caller.RetryWhileUnreachable(0, () => alarms.Find(id)) is not { State: AlarmState.Open }) return;

        string? initials;
        do initials = Ask($"Alarm {id} needs a response. Your initials: ", remind);
        while (initials is "");
        if (initials is null)
        {
            _inputHasEnded = true;
            caller.Errors.WriteLine("\nmonbro: the input has ended, so alarms stay open; answer them with 'tjobs alarms'");
            return;
        }

        var comment = Ask("Comment: ", remind: null);
        var moved = Caller.RetryWhileUnreachable(
            0, () => alarms.Respond([id], AlarmState.Acknowledged, $"{initials} ({caller.User})", comment));
        caller.Errors.WriteLine(
            moved.Count > 0 ? $"Alarm {id} is acknowledged." : $"Alarm {id} was answered meanwhile; that response stays.");
    }

    private string? Ask(string prompt, Action? remind)
    {
        caller.Errors.Write(prompt);
        var answer = Task.Run(Console.ReadLine);
        while (!answer.Wait(interval)) remind?.Invoke();
        return answer.Result is { } text ? Printable.Line(text).Trim() : null;
    }
}
