using Npgsql;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Cli.AutoSys.SqlAccess;

internal enum XqlLayout { Delimited, Long, Table, Json }

/// <summary>Runs statements and prints their rows, each value as PostgreSQL words it.</summary>
internal sealed class XqlRunner(NpgsqlConnection connection, Caller caller, XqlLayout layout, string delimiter)
{
    private const int NarrowestColumn = 8;

    /// <summary>Stops at the first statement that fails.</summary>
    public void Run(string script)
    {
        try
        {
            foreach (var statement in XqlScript.Statements(script)) RunOne(statement);
        }
        catch (PostgresException error)
        {
            throw new CommandException(Printable.Line(error.MessageText));
        }
    }

    private static IEnumerable<string?[]> Rows(NpgsqlDataReader reader)
    {
        while (reader.Read())
            yield return [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetStringOrNull)];
    }

    private void RunOne(string statement)
    {
        using var command = new NpgsqlCommand(statement, connection) { AllResultTypesAreUnknown = true, CommandTimeout = 0 };
        using var reader = command.ExecuteReader();
        if (reader.FieldCount == 0) return;
        var columns = Enumerable.Range(0, reader.FieldCount).Select(reader.GetName).ToList();
        switch (layout)
        {
            case XqlLayout.Json:
                var keys = columns.Select((name, at) => columns.IndexOf(name) == at ? name : $"{name}_{at + 1}").ToList();
                JsonReport.WriteAll(caller.Output, Rows(reader).Select(row => keys.Zip(row).ToDictionary()));
                break;
            case XqlLayout.Table:
                new Table(caller.Output, asJson: false).Write(
                    [.. Rows(reader)], '-',
                    [.. columns.Select((name, at) => new Column<string?[]>(name, NarrowestColumn, row => row[at]))]);
                break;
            case XqlLayout.Long:
                foreach (var row in Rows(reader))
                    caller.WriteExact(string.Concat(columns.Zip(row, (name, value) => $"{name}: {value}\n")) + "\n");
                break;
            default:
                foreach (var row in Rows(reader)) caller.WriteExact(string.Join(delimiter, row) + "\n");
                break;
        }
    }
}
