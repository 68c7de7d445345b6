using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Cli.Tests.Support;

/// <summary>A folder of files, and commands run on them in this process. A database that is passed in stays open.</summary>
internal sealed class CommandHarness(Database? shared = null) : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("tjobs-harness-").FullName;

    /// <summary>A database that the harness disposes of.</summary>
    public Database Database { get; set; } = null!;

    public static string Job(string name, string attributes = "") =>
        $"insert_job: {name}\ncommand: true\nmachine: localhost\n{attributes}\n";

    public string File(string text, string name = "jobs.jil")
    {
        var path = Path.Combine(Folder, name);
        System.IO.File.WriteAllText(path, text);
        return path;
    }

    public string NewFile(string text) => File(text, Path.GetRandomFileName());

    public CommandResult Run(Func<Caller, Command> create, params string[] arguments) => RunAs("ann@desk", create, arguments);

    public CommandResult RunAs(string user, Func<Caller, Command> create, string[] arguments)
    {
        using StringWriter output = new(), errors = new();
        int exitCode;
        try
        {
            var parsed = create(new(user, output, errors) { Database = Database ?? shared }).Parse(arguments);
            Assert.Empty(parsed.Errors);
            exitCode = parsed.Invoke(new() { EnableDefaultExceptionHandler = false });
        }
        catch (CommandException failure)
        {
            errors.WriteLine(failure.Message);
            exitCode = failure.ExitCode;
        }
        return new(exitCode, output.ToString(), errors.ToString());
    }

    public void Dispose()
    {
        Database?.Dispose();
        Directory.Delete(Folder, recursive: true);
    }
}
