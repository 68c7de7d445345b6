using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Agent.Shell;

namespace Temporal.Jobs.Agent;

/// <summary>Decides which account runs a job.</summary>
internal static class JobOwners
{
    /// <summary>Throws a <see cref="JobSetUpException"/> if this agent cannot, or may not, run a job of that owner.</summary>
    public static Account AccountOf(string? owner, AgentOptions options) =>
        Find(owner?.Split('@')[0].Trim(), options) is var account && (account.User != 0 || options.AllowRoot)
            ? account
            : throw new JobSetUpException("The agent runs no job as root unless it is started with --allow-root");

    /// <summary>By owner, for those whose jobs would fail.</summary>
    public static Dictionary<string, string> Errors(IEnumerable<string> owners, AgentOptions options)
    {
        var errors = new Dictionary<string, string>();
        foreach (var owner in owners)
        {
            try
            {
                AccountOf(owner, options);
            }
            catch (JobSetUpException error)
            {
                errors[owner] = error.Message;
            }
        }

        return errors;
    }

    private static Account Find(string? name, AgentOptions options)
    {
        var self = Account.Self();
        if (options.RunAllAsSelf || string.IsNullOrEmpty(name) || name == self.Name)
            return self;
        var owner = Account.Find(name) ?? throw new JobSetUpException($"The owner {name} is no user of this machine");
        return owner.IsSelf || self.User == 0
            ? owner
            : throw new JobSetUpException($"The agent runs as {self.Name}, and only root can run a job as its owner {name}");
    }
}
