namespace Temporal.Jobs.Engine.Model;

/// <summary>A message as later releases of AutoSys print it. Scripts look for the number, and sometimes for the text.</summary>
internal sealed record NumberedMessage(string Id, string Text)
{
    /// <summary>The text does not give the cause, so our own explanation is printed too.</summary>
    public bool IsVague { get; init; }

    public string Shown(bool withNumber) => withNumber ? ToString() : Text;

    public override string ToString() => $"CAUAJM_{Id} {Text}";
}

/// <summary>The commands' numbered messages, which are printed under <see cref="ReleaseDifference.MessageNumbers"/>.</summary>
internal static class Messages
{
    // Names that a report did not find.
    public static NumberedMessage InvalidJobName(string name) => new("E_50027", $"Invalid Job Name: {name}");
    public static NumberedMessage InvalidJobOrBox(string name) => new("E_50004", $"Invalid job/box name: {name}");
    public static NumberedMessage JobNotFound(string name) => new("E_50081", $"Job {name} not found in database.");
    public static NumberedMessage InvalidGlobal(string name) => new("E_50005", $"Invalid Global Variable Name: {name}");
    public static NumberedMessage InvalidMachine(string name) => new("E_50111", $"Invalid Machine Name: {name}");
    public static NumberedMessage InvalidResource(string name) => new("E_50113", $"Invalid Resource Name: {name}");
    public static NumberedMessage InvalidInstance(string name) => new("E_50411", $"Invalid External Instance Name: {name}");
    public static NumberedMessage InvalidName(string noun, string name) => new("E_50088", $"Invalid {noun} Name: {name}");
    public static NumberedMessage InvalidRun(string job) =>
        new("E_10323", $"Failed to retrieve details for job <{job}>. The run number specified is invalid.");

    // Mistakes in the flags.
    public static NumberedMessage BadCommandLine(string command) =>
        new("E_50001", $"Error in command line for {command}.") { IsVague = true };
    public static NumberedMessage Exclusive(string one, string other) =>
        new("E_50002", $"Cannot specify both {one} and {other} options.");
    public static NumberedMessage InvalidTime(string text) => new("E_60003", $"Invalid Date/Time: {text}") { IsVague = true };
    public static NumberedMessage InvalidDate(string which, DateFormat format) =>
        new("E_50078", $"Invalid {which} date specified. ({format} HH:MM)");
    public static NumberedMessage ToBeforeFrom => new("E_50080", "The TO time is BEFORE the FROM time!");
    public static NumberedMessage OnlyRealMachines => new("E_50114", "This option is applicable only for real machines.");

    // sendevent.
    public static NumberedMessage InvalidEvent(string name) => new("E_60035", $"INVALID Event: {name}");
    public static NumberedMessage InvalidAlarm(string name) => new("E_60037", $"INVALID Alarm: {name}");
    public static NumberedMessage InvalidStatus(string name) => new("E_60040", $"INVALID Status: {name}");
    public static NumberedMessage StatusNotSettable(string name) =>
        new("E_60041", $"You cannot manually change the status to {name}.");
    public static NumberedMessage InvalidParameters => new("E_60043", "Invalid parameters specified.") { IsVague = true };
    public static NumberedMessage InvalidEvents =>
        new("E_60388", "One or more sendevent commands have Invalid parameters specified.") { IsVague = true };
    public static NumberedMessage JobMissing => new("E_60071", "Job name, application, or group name required.");
    public static NumberedMessage AlarmMissing => new("E_60036", "The Value of the ALARM is missing.");
    public static NumberedMessage StatusMissing => new("E_60038", "The Value of the STATUS is missing.");
    public static NumberedMessage GlobalMissing => new("E_60025", "Global Name Missing.");
    public static NumberedMessage SignalsMissing => new("E_60030", "The [-K Signals(s)] Option is required for SEND_SIGNAL.");
    public static NumberedMessage MachineMissing => new("E_60029", "You must specify a node for this event.");
    public static NumberedMessage ReplyJobMissing => new("E_40006", "Job Name required for REPLY_RESPONSE.");
    public static NumberedMessage ReplyMissing => new("E_40012", "REPLY_RESPONSE requires a non-blank response.");
    public static NumberedMessage OnlyWithEvent(string flag, string kind) =>
        new("E_60039", $"The [{flag}] option is valid only when using -E {kind}.");
    public static NumberedMessage InvalidStop(string value) => new(
        "E_60046", $"Invalid specification {value} for the [-v StopArg] option. Valid values are ALL, FAILOVER, OR ROLE=APST.");
    public static NumberedMessage AggregateFlagMissing =>
        new("E_60149", "Missing arguments. The -E AGGREGATE event requires either the [-l] or [-d] argument.");
    public static NumberedMessage NoSuchMachine(string name) => new("E_10343", $"Real machine <{name}> does not exist.");
    public static NumberedMessage VirtualMachine(string name) =>
        new("E_10460", $"The MACH_OFFLINE and MACH_ONLINE events cannot be used against VIRTUAL machine <{name}>.");
    public static NumberedMessage NotSupported(string kind, string job) =>
        new("E_10372", $"This job's type does not support the {kind} operation. Event not sent for job <{job}>");
    public static NumberedMessage NothingToCancel => new("E_10336", "There are No EVENTS to Un-Send.");
    public static NumberedMessage NoPermission(string user, string job) =>
        new("E_10230", $"User:{user} does not have execute permission on job:{job}") { IsVague = true };

    // jil.
    public static NumberedMessage Applying(string action, string name) => new("I_50323", $"{action}: {name}");
    public static NumberedMessage Scheduled(string job, string time) => new("I_10122", $"Job '{job}' scheduled: {time}");
    public static NumberedMessage JoinsRunningBox(string job) => new(
        "W_19102",
        $"Added job {job} into an already running box. Sent the STARTJOB event to schedule the job immediately, if necessary, "
        + "or on its appointed time.");
    public static NumberedMessage Changed => new("I_50205", "Database Change WAS Successful!");
    public static NumberedMessage NotChanged => new("E_10302", "Database Change WAS NOT successful.");
    public static NumberedMessage SyntaxFailed => new("E_50246", "JIL syntax check FAILED");
    public static NumberedMessage ExitCode(int code) => new(code == 0 ? "I_52301" : "E_50198", $"Exit Code = {code}");
    public static NumberedMessage Exists(string noun, string name) => new(
        noun switch { "Job" => "E_10288", "Machine" => "E_10305", _ => "E_10287" },
        $"*** CANNOT INSERT {noun}: {name}, because it ALREADY EXISTS ***");
    public static NumberedMessage NoJobToChange(string job) => new("E_18943", $"job {job} does not exist.");
    public static NumberedMessage NoJobToDelete(string job) =>
        new("E_18948", $"*** CANNOT DELETE Job: {job}, because it DOES NOT EXISTS ***");
    public static NumberedMessage NoBox(string box) => new("E_18947", $"Invalid box name {box} specified, it does not exist.");
    public static NumberedMessage NoMachine(string name) =>
        new("E_10303", $"ERROR for Machine: {name} < machine '{name}' does not exist >");
    public static NumberedMessage AttributeMissing(string what) => new("E_18936", $"Required JIL keyword \"{what}\" is missing.");
    public static NumberedMessage UnknownAttribute(string name, string cause) =>
        new("E_50216", $"Invalid attribute name for <{name}>: {cause}");
    public static NumberedMessage OpenQuote(string attribute, string text) =>
        new("E_50442", $"Invalid attribute value for <{attribute}>: Unexpected end of character string: {text}");
    public static NumberedMessage Unbalanced => new("E_10018", "CONDITION ERROR: Unbalanced parentheses in logical expression.");
    public static NumberedMessage JobTypeChange(string job) => new(
        "E_18966",
        $"Updates to job_type is not allowed for job '{job}'. Please delete this job definition and re-define it again.");
    public static NumberedMessage MachineTypeChange(string machine) => new(
        "E_19016",
        $"Updates to type is not allowed for machine '{machine}'. Please delete this machine definition and re-define it again.");
    public static NumberedMessage StatusInUpdate =>
        new("E_19048", "Updates to job attribute 'status' is not allowed. Usage valid for the insert operation only.");
    public static NumberedMessage MachineResourceOnBox(string box, string cause) =>
        new("E_10321", $"ERROR for Box: {box}. {cause}");
    public static NumberedMessage JobError(string job, string cause) => new("E_10281", $"ERROR for Job: {job} < {cause} >");

    // autoping, chk_auto_up and time0.
    public static NumberedMessage Pinging(string machine) => new("I_50023", $"AutoPinging Machine [{machine}]");
    public static NumberedMessage PingingBack => new("I_50031", "Checking the Agent's connectivity to the Application Server.");
    public static NumberedMessage PingAnswered => new("I_50025", "AutoPing WAS SUCCESSFUL.");
    public static NumberedMessage PingFailed => new("E_50026", "ERROR: AutoPing WAS NOT SUCCESSFUL.");
    public static NumberedMessage Connecting(string name) => new("I_50054", $"Attempting (1) to Connect with Database: {name}");
    public static NumberedMessage Connected(string name) =>
        new("I_50055", $"*** Have Connected successfully with Database: {name}. ***");
    public static NumberedMessage NotConnected(string cause) => new("E_50035", $"Could not connect with Server: {cause}");
    public static NumberedMessage InternalTime(long seconds) => new("I_50096", $"Current AutoTime(internal): {seconds}");
    public static NumberedMessage ExternalTime(string time) => new("I_50097", $"External Time: {time}");

    // autocal_asc, job_depends and autosyslog.
    public static NumberedMessage NoStandardCalendar(string name) => new("E_50308", $"Standard calendar {name} does not exist.");
    public static NumberedMessage NoExtendedCalendar(string name) => new("E_50309", $"Extended calendar {name} does not exist.");
    public static NumberedMessage NoCycle(string name) => new("E_50310", $"Cycle {name} does not exist.");
    public static NumberedMessage CalendarExists(string name) =>
        new("E_10601", $"Cannot insert calendar {name}, calendar name already exists.");
    public static NumberedMessage CycleExists(string name) =>
        new("E_10622", $"Cannot Insert Cycle {name}, cycle name already exists");
    public static NumberedMessage NoDependsMode => new("E_50074", "Must specify Mode:") { IsVague = true };
    public static NumberedMessage InvalidLogRun(string job) =>
        new("E_50137", $"The run number specified for job {job} is not valid.");
    public static NumberedMessage NoAgentFiles(string job) =>
        new("E_50138", $"No agent files found for job {job}.") { IsVague = true };
}
