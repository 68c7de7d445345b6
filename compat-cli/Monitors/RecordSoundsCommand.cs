using System.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Cli.Offline;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Monitors;

internal sealed class RecordSoundsCommand : CliCommand
{
    private readonly Caller caller;
    private readonly Argument<string> password;
    private readonly Option<string[]> import;
    private readonly Option<string> name;
    private readonly Option<bool> force;

    public RecordSoundsCommand(Caller caller)
        : base(
            "record_sounds", "Record or import the clips that monitors play.",
            "record_sounds", "record_sounds --import clips/*.wav", "record_sounds --import siren.wav --name JOBFAILURE")
    {
        this.caller = caller;
        password = new("password") { Description = "AutoSys's database password; not used.", Arity = ArgumentArity.ZeroOrOne };
        Add(password);
        import = this.With(new Option<string[]>("--import")
        {
            HelpName = "file",
            Description = "Existing clips, each named after its job or system phrase, with any extension.",
            AllowMultipleArgumentsPerToken = true,
            Arity = ArgumentArity.OneOrMore,
        });
        name = this.Text("--name", "name", "The job or system phrase that one imported clip is for.");
        force = this.Switch("--force", "Let an import replace a clip.");
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var clips = new SoundClips(InstanceHome.FromEnvironment());
        var files = parsed.GetValue(import) ?? [];
        if (parsed.Has(name) && files.Length != 1) throw new CommandException("--name goes with --import and one file");
        if (parsed.GetValue(password) is not null)
            caller.Errors.WriteLine("record_sounds: a password has no meaning here, and is ignored");
        if (files.Length > 0)
        {
            Import(clips, files, parsed);
            return 0;
        }

        var recorder = SoundProgram.Recorder() ?? throw new CommandException(
            $"there is no arecord or sox to record with; set {SoundProgram.RecorderVariable}, or bring clips with --import");
        using var stop = new StopSignal();
        new RecordingDialogue(clips, recorder, caller.Output, stop.Token)
            .Run(jobNames: () => caller.Use(null, session => session.Ask(JobSelection.All.Names)));
        return 0;
    }

    private void Import(SoundClips clips, string[] files, ParseResult parsed)
    {
        var imports = new Dictionary<string, InputFile>();
        foreach (var file in files.Select(InputFile.Read))
        {
            var clip = parsed.GetValue(name) ?? Path.GetFileNameWithoutExtension(file.Name);
            if (clips.PathOf(clip) is null)
                throw new CommandException($"{Wording.Quote(clip)} is not a job's name or a phrase; give --name");
            if (file.Bytes.IsEmpty) throw new CommandException($"{file.Name} is empty");
            if (!imports.TryAdd(clip, file))
                throw new CommandException($"{imports[clip].Name} and {file.Name} are both clips for {clip}");
            if (clips.Has(clip) && !parsed.Has(force))
                throw new CommandException($"{clip} has a clip, so nothing was imported; --force replaces it");
        }
        foreach (var (clip, file) in imports)
        {
            clips.Save(clip, draft => File.WriteAllBytes(draft, file.Bytes.Span));
            caller.Output.WriteLine(clips.PathOf(clip));
        }
    }
}
