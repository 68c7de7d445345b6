using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Client;

/// <summary>The instance refused a request, or its database could not be reached. The message is one line, fit to show.</summary>
public sealed class JobsException : Exception
{
    /// <summary>For an application's tests.</summary>
    /// <param name="message">The cause, in one line.</param>
    /// <param name="cause">The database's own exception, if any.</param>
    public JobsException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }

    /// <summary>Whether the database was out of reach, so that the same request may succeed later.</summary>
    public bool IsTransient { get; init; }

    /// <summary>Whether the access policy said no.</summary>
    internal bool IsRefusal { get; init; }

    /// <summary>What the commands of later releases of AutoSys print for it.</summary>
    internal NumberedMessage? Numbered { get; init; }

    internal static JobsException UndefinedJob(string name) =>
        new($"the job {Jil.MessageText.Quote(name)} is not defined") { Numbered = Messages.InvalidJobOrBox(name) };
}
