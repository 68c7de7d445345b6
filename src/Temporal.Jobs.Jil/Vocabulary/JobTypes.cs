using System.Text.RegularExpressions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Jil.Vocabulary;

/// <summary>The spellings of <c>job_type</c>.</summary>
internal static partial class JobTypes
{
    public static IReadOnlyList<string> Runnable { get; } = ["CMD", "BOX", "FW", "FT"];

    public static string Canonical(string? written) => written?.ToUpperInvariant() switch
    {
        null or "" or "C" or "COMMAND" => "CMD",
        "B" => "BOX",
        "F" => "FW",
        var other => other,
    };

    public static JobType Of(string? written) => Canonical(written) switch
    {
        "CMD" => JobType.Command,
        "BOX" => JobType.Box,
        "FW" => JobType.FileWatcher,
        "FT" => JobType.FileTrigger,
        _ => JobType.Unsupported,
    };

    public static bool IsKnownLater(string written) => LaterType().IsMatch(written);

    public static bool IsLaterAttribute(string name) => LaterAttribute().IsMatch(name);

    // A digit is a type that the site defined.
    [GeneratedRegex(
        """
        \A(?: [0-9] | SQL | SQLAGENT | DBMON | DBPROC | DBTRIG | FTP | SCP | SFTP | HTTP | I5 | PS | POJO | RMI | WOL | PROXY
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
