namespace Temporal.Jobs.Store.ConsoleQueries;

/// <summary>ASP.NET Core's data protection keys, as XML. All the consoles of an instance share them.</summary>
internal static class DataProtectionKeys
{
    public static List<string> All(Sql sql) => sql.Query("select xml from console_key", row => row.GetString(0));

    public static int Add(Sql sql, string xml) => sql.Execute("insert into console_key (xml) values ($1)", xml);
}
