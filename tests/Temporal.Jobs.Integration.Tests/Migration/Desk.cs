using System.CommandLine;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Integration.Tests.Migration;

/// <summary>Runs commands in the test's process, on files of its own.</summary>
internal sealed class Desk(Database? database = null) : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("tjobs-migration-").FullName;

    public string Write(string text, string? name = null)
    {
        var path = Path.Combine(_folder, name ?? Path.GetRandomFileName());
        File.WriteAllText(path, text);
        return path;
    }

    public Support.CommandResult Run(Func<Caller, Command> create, params string[] arguments)
    {
        using StringWriter output = new(), errors = new();
        var parsed = create(new("tester@here", output, errors) { Database = database }).Parse(arguments);
        Assert.Empty(parsed.Errors);
        try
        {
            return new(parsed.Invoke(new() { EnableDefaultExceptionHandler = false }), $"{output}", $"{errors}");
        }
        catch (CommandException failure)
        {
            return new(failure.ExitCode, $"{output}", $"{errors}{failure.Message}\n");
        }
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);
}
