namespace Temporal.Jobs.Store.Reports;

/// <summary>The names that agents answer to, which are not always their machines' names.</summary>
internal static class AgentNames
{
    /// <summary>The agents that have ever answered a scheduler, and so may have run jobs.</summary>
    public static List<string> Known(Sql sql) =>
        sql.Query("select name from machine_state where state ? 'store' order by name", row => row.GetString(0));
}
