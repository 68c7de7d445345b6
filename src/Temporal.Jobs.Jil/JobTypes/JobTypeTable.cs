using System.Text.RegularExpressions;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.JobTypes.Box;
using Temporal.Jobs.Jil.JobTypes.Command;
using Temporal.Jobs.Jil.JobTypes.FileWatcher;

namespace Temporal.Jobs.Jil.JobTypes;

/// <summary>The job types that can run, and the names of those that are only kept and exported.</summary>
internal static partial class JobTypeTable
{
    /// <summary>A new job type is registered here.</summary>
    public static IReadOnlyList<JobTypeInfo> All { get; private set; } =
    [
        new CommandType(),
        new BoxType(),
        new FileWatcherType(),
        new FileTriggerType(),
    ];

    public static IEnumerable<string> Runnable => All.Select(type => type.Name);

    /// <summary>Call it before any JIL is read, since the attribute table is built only once.</summary>
    public static void AddForTests(JobTypeInfo type) => All = [.. All, type];

    /// <summary>Null for a type that cannot run. A job with no <c>job_type</c> is a command.</summary>
    public static JobTypeInfo? Find(string? written)
    {
        var name = string.IsNullOrEmpty(written) ? CommandType.TypeName : written.ToUpperInvariant();
        if (name is [>= '0' and <= '9'])
            return new UserDefinedType(name, Find(CommandType.TypeName)!);
        foreach (var type in All)
        {
            if (type.Name == name || type.Aliases.Contains(name))
                return type;
        }

        return null;
    }

    /// <summary>The type as an export spells it.</summary>
    public static string Canonical(string? written) => Find(written)?.Name ?? written!.ToUpperInvariant();

    public static JobType Of(string? written) => Find(written)?.Kind ?? JobType.Unsupported;

    public static bool IsKnownLater(string written) => LaterType().IsMatch(written);

    public static bool IsLaterAttribute(string name) => LaterAttribute().IsMatch(name);

    [GeneratedRegex(
        """
        \A(?: SQL | SQLAGENT | DBMON | DBPROC | DBTRIG | FTP | SCP | SFTP | HTTP | I5 | PS | POJO | RMI | WOL | PROXY
        | ENTYBEAN | SESSBEAN | JAVARMI | JMSPUB | JMSSUB | JMX[A-Z]+ | SAP[A-Z]* | OACOPY | OASET | OASG | OMCPU | OMD | OMEL
        | OMIP | OMP | OMS | OMTF | SNMPGET | SNMPSET | WBSVC | WSDOC | ZOS[A-Z]* | PAPROC | PAREQ | MICROFOCUS | INFORMATICA
        | HDFS | HIVE | OOZIE | PIG | SQOOP | SPARK )\z
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex LaterType();

    [GeneratedRegex(
        """
        \A(?: (?: sql | sqlagent | sp | ftp | scp | sap | bdc | arc | ps | oracle_appl | i5 | j2ee | jmx | snmp | zos | wol | ws
        | text_file | win_event | win_service | trigger | monitor | process | ip | disk | cpu | pa | mf | informatica | hadoop
        | hdfs | hive | oozie | pig | sqoop | spark ) _\w+
        | connect_string | dbtype | tablename | user_role | success_criteria | success_pattern | destination_file | provider_url
        | invocation_type | endpoint_url | wsdl_url | wsdl_operation | service_name | port_name | class_name | method_name
        | bean_name | jcl_library | jcl_member | lower_boundary | upper_boundary | inside_range | poll_interval | filter )\z
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex LaterAttribute();
}
