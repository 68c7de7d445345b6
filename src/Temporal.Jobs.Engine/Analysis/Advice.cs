namespace Temporal.Jobs.Engine.Analysis;

/// <summary>What a problem's code stands for, and what usually mends it.</summary>
internal sealed record Advice(string Title, string Fix)
{
    private static readonly Dictionary<string, Advice> ByCode = new()
    {
        // The estate as a whole.
        ["never-starts"] = new("Jobs that can never start", "drop one of these conditions, or give it a way in with OR"),
        ["box-never-finishes"] =
            new("Boxes that never finish", "give the box a box_success that names the last job of each branch, joined by OR"),
        ["stale-fan-in"] =
            new("Fan-ins that rerun on an old success",
                "look back only to this job's last run, as in s(a,0) & s(b,0), or use a box"),
        ["self-trigger"] = new("Jobs that start themselves again", "remove the n() on itself: a job never overlaps itself"),
        ["dates-ignored"] = new("Dates that are ignored", "set date_conditions: 1, or remove the attributes"),
        ["daylight-saving-gap"] =
            new("Start times that the clocks skip", "choose a time outside that hour, or set timezone: UTC"),
        ["calendar-runs-out"] = new("Calendars about to run out", "add the coming dates, and import them with autocal_asc -I"),
        ["load-too-large"] = new("Loads that no machine can take", "lower job_load, or raise the machine's max_load"),
        ["resource-too-small"] = new("Requests that a resource cannot meet", "lower QUANTITY, or raise the resource's amount"),
        ["no-next-start"] = new("Jobs with no next start time", "give its calendars a coming day that is not excluded"),

        // Commands.
        ["unset-global"] =
            new("Globals that nothing sets", "set it with sendevent -E SET_GLOBAL, or show that it is set with --globals"),
        ["dangerous-global"] =
            new("Commands that an unset global makes dangerous", "turn on FailOnUnsetGlobal, or test the value first"),
        ["global-not-parsed"] =
            new("Globals that hold shell syntax", "turn on ShellParsesGlobals, or move the syntax into the command"),
        ["bash-syntax"] = new("Bash syntax under /bin/sh", "write it for a POSIX shell, or run it with bash -c or from a script"),

        // Undefined names.
        ["still-in-use"] = new("Deleting what jobs need", "change or delete those jobs too, or keep the definition"),
        ["unused-mapping"] = new("Map lines that match nothing", "write the old name as the JIL has it, or remove the line"),
        ["undefined-job"] = new("Undefined jobs", "include the file that defines the job, or remove what names it"),
        ["undefined-box"] = new("Undefined boxes", "include the file that defines the box, or remove box_name"),
        ["undefined-machine"] = new("Undefined machines", "add an insert_machine, or just run an agent of that name"),
        ["undefined-calendar"] = new("Undefined calendars", "export it with autocal_asc -E, and pass that file with --calendars"),
        ["undefined-resource"] = new("Undefined resources", "add an insert_resource with res_type and amount"),
        ["undefined-instance"] = new("Undefined instances", "add an insert_xinst above this statement"),
        ["undefined-monitor"] = new("Undefined monitors", "add an insert_monbro above this statement"),
        ["undefined-glob"] = new("Undefined globs", "add an insert_glob with the content"),
        ["undefined-job-type"] = new("Undefined job types", "add the insert_job_type, which autorep -Y ALL -q exports"),
        ["undefined-connection-profile"] =
            new("Undefined connection profiles", "add the insert_connectionprofile, which autorep -C ALL -q exports"),

        // Statements.
        ["joins-running-box"] =
            new("Members that join a running box", "load the job once the box has ended, or with status: ON_HOLD"),
        ["missed-start-dropped"] = new("Missed starts that are dropped", "start the job with sendevent, if it should still run"),
        ["joins-no-exec"] = new("Members that take no-exec", "send JOB_OFF_NOEXEC for the box, if its jobs should run"),
        ["machine-resource-on-box"] = new("A machine's resource on a box", "ask for it on the members that run on that machine"),
        ["empty-machine"] = new("Virtual machines without a member", "add a machine to it with update_machine"),
        ["unread-blob-file"] = new("Blob files that were not read", "put the file there, or give its text as blob_input"),
        ["duplicate-glob"] = new("Globs defined twice", "keep one definition, or make this one an update_glob"),
        ["duplicate-job-type"] = new("Job types defined twice", "keep one definition, or make this one an update_job_type"),
        ["duplicate-connection-profile"] =
            new("Connection profiles defined twice", "keep one definition, or make this one an update_connectionprofile"),
        ["not-acted-on"] = new("Kept but not acted on", "make sure that nothing relies on it; it can then stay or go"),
        ["duplicate-job"] = new("Jobs defined twice", "keep one definition, or make this one an update_job"),
        ["duplicate-machine"] = new("Machines defined twice", "keep one definition, or make this one an update_machine"),
        ["duplicate-resource"] = new("Resources defined twice", "keep one definition, or make this one an update_resource"),
        ["duplicate-instance"] = new("Instances defined twice", "keep one definition, or make this one an update_xinst"),
        ["duplicate-monitor"] = new("Monitors defined twice", "keep one definition, or make this one an update_monbro"),
        ["not-a-box"] = new("Jobs used as boxes", "name a box, or give that job job_type: BOX"),
        ["box-cycle"] = new("Boxes inside themselves", "remove box_name from the box that should be outermost"),
        ["box-too-deep"] = new("Boxes nested too deep", "move the inner boxes further out, and order them by conditions"),
        ["box-has-members"] = new("Boxes that must stay boxes", "move or delete the members first"),
        ["box-is-running"] = new("Changes to a running box", "load the change once the box has ended"),
        ["job-is-busy"] = new("Changes to a running job", "load the change once the job has ended"),
        ["no-override"] = new("Overrides that are not there", "remove the statement, unless the instance has such an override"),
        ["no-start-time"] = new("Dates without a time", "add start_times, start_mins or run_calendar, or set date_conditions: 0"),
        ["unknown-time-zone"] = new("Unknown time zones", "use a name that autotimezone -l lists, such as Europe/London"),
        ["unpaired-deadline"] = new("Deadlines without their start", "give one time for each start time, or a single +minutes"),
        ["several-machines"] = new("Watchers on several machines", "name the one machine on which the file arrives"),
        ["missing-attribute"] = new("Missing attributes", "add the attribute to this statement"),
        ["missing-name"] = new("Missing names", "write the name after the subcommand's colon"),
        ["conflicting-attributes"] = new("Attributes that exclude each other", "remove one of the two"),
        ["misplaced-attribute"] =
            new("Misplaced attributes", "remove it, or restore the insert or update line that belongs above it"),
        ["unknown-attribute"] = new("Unknown attributes", "correct the name, or remove the line"),
        ["unknown-subcommand"] = new("Unknown subcommands", "correct the subcommand, or remove the whole statement"),
        ["invalid-value"] = new("Invalid values", "write the value in the form that the message gives"),
        ["invalid-condition"] = new("Invalid conditions", "close each bracket, and join the tests with & or |"),

        // Text.
        ["stray-text"] = new("Stray text", "write it as 'name: value' on one line, or make it a comment with #"),
        ["stray-attribute"] = new("Attributes of no statement", "put a subcommand, such as insert_job, above it"),
        ["skipped-text"] = new("Skipped text", "remove it, or make it a comment with #"),
        ["no-statement"] = new("Files without JIL", "pass an export made with autorep -J ALL -q"),
        ["empty-file"] = new("Empty files", "make the file again, since an export that fails leaves it empty"),
        ["text-after-exit"] = new("Text after exit", "remove the line 'exit'"),
        ["unclosed-quote"] = new("Unclosed quotes", "close the quote on the same line"),
        ["unclosed-blob"] = new("Unclosed blobs", "end the text with </auto_blobt>"),
        ["unclosed-comment"] = new("Unclosed comments", "end the comment with */"),
        ["nested-comment"] = new("Comments that run on", "end the comment with */ before the next one begins"),
        ["lookalike-character"] = new("Typographic characters", "type a plain quote, hyphen or blank in its place"),
        ["mixed-encoding"] = new("Mixed encodings", "save the whole file as UTF-8"),
        ["not-text"] = new("Files that are not text", "save the whole file as UTF-8"),
        ["runs-in-autosys"] = new("Jobs that AutoSys runs", "make the change in AutoSys, or move the job with tjobs cutover"),
        ["limit"] = new("Limits passed", "split or shorten it"),

        // Calendar files.
        ["missing-calendar"] = new("Dates of no calendar", "put 'calendar: NAME' above it"),
        ["duplicate-calendar"] = new("Calendars defined twice", "merge the two, or rename one"),
        ["calendar-without-dates"] = new("Calendars without a date", "add the coming dates, correct its rules, or remove it"),
        ["duplicate-attribute"] = new("Attributes given twice", "keep one of them"),
        ["circular-calendar"] = new("Calendars that lead back to themselves", "name another calendar in holcal"),
        ["yearly-cycle"] = new("Cycles that are read as yearly", "check that periods in 1972 are meant to come every year"),
        ["invalid-date"] = new("Invalid dates", "write MM/DD/YYYY, with hh:mm after it if it has a time"),
        ["invalid-period"] = new("Invalid periods", "follow each start_date with an end_date that is not before it"),
    };

    public static IReadOnlyCollection<string> Codes => ByCode.Keys;

    public static Advice For(string code) => ByCode.GetValueOrDefault(code) ?? new(code, "change what the message names");
}
