using System.Data.Common;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Client;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Cli.Instance;

/// <summary>
/// Who runs a command, as <c>user@host</c>, and where its output goes. A command knows nothing else of its process.
/// </summary>
internal sealed record Caller(string User, TextWriter Output, TextWriter Errors)
{
    private static readonly TimeSpan PauseBetweenTries = TimeSpan.FromSeconds(1);

    /// <summary>If set, the only database that the caller may use; otherwise the environment and the flags choose one.</summary>
    public Database? Database { get; init; }

    /// <summary>An idempotency key, set if the whole command may be run again after an outage.</summary>
    public string? RepeatKey { get; init; }

    /// <summary>Set for a command that an agent relayed for a job: it has the rights of the job's owner, and no more.</summary>
    public bool IsJob { get; init; }

    /// <summary>Set for a command that the console runs for one of its users: it has that user's rights, and no more.</summary>
    public SenderKind? ImpersonatedVia { get; init; }

    public bool IsTerminal { get; init; }

    /// <summary>Saves a file for the caller. Null where the command runs in a server, whose files are not the caller's.</summary>
    public Action<string, byte[]>? SaveFile { get; init; }

    public static Caller OfProcess() => new(Session.CurrentUser, Console.Out, Console.Error)
    {
        IsTerminal = !Console.IsOutputRedirected,
        SaveFile = SavedFiles.Write,
    };

    /// <summary>Until a scheduler has stored the instance's settings, the config file names the release.</summary>
    public static AutoSysRelease ReleaseOf(Sql sql) => InstanceRow.ReadRelease(sql) ?? ReleaseSetting.Configured();

    /// <summary>
    /// Repeats while the database is out of reach: at most <paramref name="tries"/> times, or for ever if that is 0.
    /// </summary>
    public static T RetryWhileUnreachable<T>(int tries, Func<T> work, Action<Exception>? onFirstFault = null)
    {
        for (var tried = 1; ; tried++)
        {
            try
            {
                return work();
            }
            catch (Exception fault) when (tried != tries && DatabaseFailures.IsTransient(fault))
            {
                if (tried == 1) onFirstFault?.Invoke(fault);
                Thread.Sleep(PauseBetweenTries);
            }
        }
    }

    /// <summary>
    /// Works on the caller's instance, on the other one that <c>-S</c> names, or in the database that <c>-D</c> names.
    /// </summary>
    public T Use<T>(string? instance, Func<Session, T> work, string? address = null)
    {
        using var opened = Database is null ? Open(instance, address) : null;
        if (opened is null
            && (address is not null || instance?.Equals(Database!.Instance, StringComparison.OrdinalIgnoreCase) == false))
            throw new CommandException($"only the instance {Database!.Instance} can be reached from here");
        var database = opened ?? Database!;
        try
        {
            return work(new(database, User) { ImpersonatedVia = IsJob ? SenderKind.Job : ImpersonatedVia });
        }
        catch (Exception refusal) when (refusal is JobsException or FormatException)
        {
            throw Resolved(new(refusal.Message) { Numbered = (refusal as JobsException)?.Numbered }, () => ReleaseOf(database));
        }
        catch (CommandException failure)
        {
            Resolved(failure, () => ReleaseOf(database));
            throw;
        }
    }

    /// <summary>The release of the instance, or of the config file if no instance answers.</summary>
    public AutoSysRelease Release(string? instance = null)
    {
        try
        {
            using var opened = Database is null ? Open(instance, null) : null;
            return ReleaseOf(opened ?? Database!);
        }
        catch (Exception failure)
            when (failure is CommandException or StoreException or DbException or IOException or UnauthorizedAccessException)
        {
            return ReleaseSetting.Configured();
        }
    }

    /// <summary>Gives message numbers to the failures of work that is outside <see cref="Use"/>, which does so itself.</summary>
    public void WithMessageNumbers(Action work)
    {
        try
        {
            work();
        }
        catch (CommandException failure)
        {
            Resolved(failure, () => Release());
            throw;
        }
    }

    /// <summary>
    /// Writes text that must survive a round trip through a file or a script, so it is made printable only for a terminal.
    /// </summary>
    public void WriteExact(string text) => Output.Write(IsTerminal ? Printable.Lines(text) : text);

    /// <summary>Null once the input has ended.</summary>
    public string? Prompt(string prompt, TextReader input)
    {
        Output.Write(prompt);
        Output.Flush();
        var line = input.ReadLine()?.Trim();
        if (Console.IsInputRedirected) Output.WriteLine();
        return line;
    }

    private static AutoSysRelease ReleaseOf(Database database) => database.Use(ReleaseOf);

    /// <summary>The release is read only for a failure that has a number, so that other runs make no query for it.</summary>
    private static CommandException Resolved(CommandException failure, Func<AutoSysRelease> release)
    {
        if (failure.Numbered is not null) failure.ShowsNumber ??= release().Has(ReleaseDifference.MessageNumbers);
        return failure;
    }

    private static Database Open(string? instance, string? address)
    {
        var location = address is null
            ? InstanceLocator.Locate(instance)
            : new(instance is null ? InstanceHome.FromEnvironment().Name : InstanceName.Check(instance, "-S"), address);
        return Database.Open(location.Database, location.Name);
    }
}
