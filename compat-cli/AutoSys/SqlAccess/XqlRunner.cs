using Npgsql;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Store.Maintenance;

namespace Temporal.Jobs.Cli.AutoSys.SqlAccess;

internal enum XqlLayout { Delimited, Long, Table, Json }

/// <summary>Runs statements and prints their rows, each value in PostgreSQL's text form.</summary>
internal sealed class XqlRunner(AdHocSession session, Caller caller, XqlLayout layout, string delimiter)
{
    private const int MinColumnWidth = 8;

    /// <summary>Stops at the first statement that fails.</summary>
    public void Run(string script)
    {
        try
        {
            foreach (var statement in XqlScript.Statements(script)) session.Run(statement, Print);
        }
        catch (PostgresException error)
        {
            throw new CommandException(Printable.Line(error.MessageText));
        }
    }

    private void Print(List<string> columns, IEnumerable<string?[]> rows)
    {
        switch (layout)
        {
            case XqlLayout.Json:
                var keys = columns.Select((name, at) => columns.IndexOf(name) == at ? name : $"{name}_{at + 1}").ToList();
                JsonReport.WriteAll(caller.Output, rows.Select(row => keys.Zip(row).ToDictionary()));
                break;
            case XqlLayout.Table:
                new Table(caller.Output, asJson: false).Write(
                    [.. rows], '-',
                    [.. columns.Select((name, at) => new Column<string?[]>(name, MinColumnWidth, row => row[at]))]);
                break;
            case XqlLayout.Long:
                foreach (var row in rows)
                    caller.WriteExact(string.Concat(columns.Zip(row, (name, value) => $"{name}: {value}\n")) + "\n");
                break;
            default:
                foreach (var row in rows) caller.WriteExact(string.Join(delimiter, row) + "\n");
                break;
        }
    }
}
