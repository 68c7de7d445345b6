namespace Temporal.Jobs.Cli.Tools.Assess.Scripts;

/// <summary>Programs that come with AutoSys or its adapters and are not commands here, each with what to use instead.</summary>
internal static class AutoSysPrograms
{
    private static readonly (string Names, string Advice)[] Others =
    [
        ("auto_r3 auto_r3v45 auto_r3v46", "it is AutoSys's adapter for SAP; call SAP with a program of your own"),
        ("auto_ps auto_psft auto_oracle auto_oa", "it is one of AutoSys's adapters; call the application with its own client"),
        ("autostatad", "it reports on AutoSys's adapters, of which there are none here"),
        ("auto_svcdesk", "open the ticket from the alarms' webhook"),
        ("unisrvcntr as_server event_demon uajm_start uajm_stop", "use 'tjobs up', 'tjobs down' and 'tjobs status'"),
        ("cybAgent auto_remote", "use 'tjobs agent'"),
        ("as_config csamconfigedit csampmux", "use the config file and 'tjobs keys'"),
        ("as_safetool autosec_test", "there is no CA EEM; use autosys_secure and autoeac_test"),
        ("zql", "use xql or psql"),
        ("autobcp autobcpDB dbspace", "use PostgreSQL's own tools"),
        ("astail", "use 'tail -F'"),
        ("as_test", "use sleep, echo and exit"),
        ("autoprofm", "it converts Windows profiles"),
        ("hostscape jobscape timescape", "use the console"),
        ("gatekeeper", "there are no licence keys"),
    ];

    public static IEnumerable<string> Names => Others.SelectMany(each => each.Names.Split(' '));

    /// <summary>Whether the name is also an ordinary word or a process that scripts look for, and alone says little.</summary>
    public static bool IsAmbiguous(string name) => name is "jil" or "chase" or "forecast" or "time0" or "event_demon"
        or "as_server" or "cybAgent" or "auto_remote" or "clean_files" or "job_delete" or "as_config" or "as_info" or "as_test"
        or "archive_jobs" or "archive_events" or "dbspace" or "autocal" or "auto_ps" or "auto_oa" or "gatekeeper";

    /// <summary>Null for a name that is not known.</summary>
    public static string? AdviceOn(string name) => Array.Find(Others, each => each.Names.Split(' ').Contains(name)).Advice;
}
