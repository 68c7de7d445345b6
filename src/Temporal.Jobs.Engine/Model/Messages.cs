namespace Temporal.Jobs.Engine.Model;

/// <summary>A message as later releases of AutoSys print it. Scripts look for the number, and sometimes for the text.</summary>
internal sealed record NumberedMessage(string Id, string Text)
{
    /// <summary>The text does not give the cause, so our own explanation is printed too.</summary>
    public bool IsVague { get; init; }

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
