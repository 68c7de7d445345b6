using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>Who runs PostgreSQL's programs: this user, or an unprivileged one in place of root, whom they refuse.</summary>
internal sealed record PostgresAccount(string? User, string? Group)
{
    /// <summary>
    /// The path by which the programs reach the folder. An open descriptor bypasses the parent folders, which the account may be
    /// unable to enter, and whose permissions are not ours to change.
    /// </summary>
    public const string Folder = "/proc/self/fd/9";

    public static async Task<PostgresAccount> ChooseAsync()
    {
        if (!Environment.IsPrivilegedProcess)
            return new(null, null);

        foreach (var user in (string[])["postgres", "nobody"])
        {
            if (await Programs.RunAsync("id", "-g", user) is (0, var group))
                return new(user, group.Trim());
        }

        throw new CommandException("PostgreSQL refuses to run as root, and there is no user 'postgres' or 'nobody' to run it");
    }

    /// <summary>Gives the folder to the account. This also repairs a home that root copied or restored.</summary>
    public async Task OwnAsync(string folder)
    {
        if (User is not null && await Programs.RunAsync("chown", "-RhH", $"{User}:{Group}", folder) is (not 0, var output))
            throw new CommandException($"cannot give {folder} to user {User}: {Programs.LastOutput(output)}");
    }

    /// <summary>The environment is emptied: it may hold the caller's secrets, and another server's PG variables.</summary>
    public string[] Command(string folder, params string[] command) =>
    [
        "/bin/sh", "-c", """exec 9<"$1"; shift; exec env -i PATH="$PATH" LD_LIBRARY_PATH="$LD_LIBRARY_PATH" "$@" """,
        "tjobs", folder,
        .. User is null ? [] : (string[])["setpriv", $"--reuid={User}", $"--regid={Group}", "--clear-groups"],
        .. command,
    ];
}
