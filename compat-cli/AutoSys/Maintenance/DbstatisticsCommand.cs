using System.Globalization;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Maintenance;

namespace Temporal.Jobs.Cli.AutoSys.Maintenance;

internal sealed class DbstatisticsCommand : CliCommand
{
    /// <summary>
    /// The setting for the size, in megabytes, at which the database counts as full. PostgreSQL has no such limit.
    /// </summary>
    public const string LimitKey = "DatabaseSizeLimit";

    private const long Megabyte = 1024 * 1024;
    private const double NearlyFull = 0.9;

    private readonly Caller _caller;

    public DbstatisticsCommand(Caller caller)
        : base("dbstatistics", "Update the planner's statistics and the average run times, and report sizes.", "dbstatistics")
    {
        _caller = caller;
        var (instance, format) = (this.Instance(), this.With(new FormatOption()));
        SetAction(parsed => caller.Use(parsed.GetValue(instance), session => Run(session.Database, format.IsJson(parsed))));
    }

    public static int? Limit(Setting? setting) => setting is null ? null
        : int.TryParse(setting.Value, CultureInfo.InvariantCulture, out var megabytes) && megabytes > 0 ? megabytes
        : throw setting.Mistake($"must be a whole number of megabytes, not '{setting.Value}'");

    private int Run(Database database, bool asJson)
    {
        var limit = Limit(SettingsFile.Read(InstanceHome.FromEnvironment().ConfigFile).Find(LimitKey));
        var averaged = Statistics.UpdateAverages(database);
        Statistics.Analyze(database);
        var (tables, bytes) = database.Use(sql => (Statistics.Tables(sql), Statistics.DatabaseBytes(sql)));
        var usage = $"The database uses {bytes / Megabyte} MB{(limit is null ? "" : $" of its {limit} MB")}.";
        var nearlyFull = bytes >= limit * Megabyte * NearlyFull;

        if (asJson)
        {
            JsonReport.WriteOne(_caller.Output, new { bytes, LimitBytes = limit * Megabyte, nearlyFull, averaged, tables });
        }
        else
        {
            new Table(_caller.Output, asJson).Write(
                tables, '_', new("Table", 20, each => each.Name), new("Rows", 10, each => each.Rows),
                new("KB", 10, each => each.Bytes / 1024));
            _caller.Output.WriteLine($"\nJobs with an average run time: {averaged}\n{usage}");
        }

        if (!nearlyFull) return 0;
        _caller.Errors.WriteLine($"dbstatistics: warning: the database is near its {LimitKey}; archive_events makes room");
        using var ledger = new Ledger(database);
        ledger.ChangeAsync(change => change.Processor.Raise(Alarm.DatabaseProblem, null, usage)).GetAwaiter().GetResult();
        return 0;
    }
}
