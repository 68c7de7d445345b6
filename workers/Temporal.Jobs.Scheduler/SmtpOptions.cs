namespace Temporal.Jobs.Scheduler;

internal sealed record SmtpOptions(string Host, int Port, string From)
{
    public string? User { get; init; }
    public string? Password { get; init; }

    /// <summary>Keeps the password out of logs.</summary>
    public override string ToString() => $"{Host}:{Port}";
}
