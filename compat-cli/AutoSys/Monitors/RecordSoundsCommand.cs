using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Monitors;

internal sealed class RecordSoundsCommand : CliCommand
{
    private readonly Caller _caller;
    private readonly Argument<string> _password;
    private readonly Option<string[]> _import;
    private readonly Option<string> _name;
    private readonly Option<bool> _force;

    public RecordSoundsCommand(Caller caller)
        : base(
            "record_sounds", "Record or import the clips that monitors play.",
            "record_sounds", "record_sounds --import clips/*.wav", "record_sounds --import siren.wav --name JOBFAILURE")
    {
        _caller = caller;
        _password = new("password") { Description = "AutoSys's database password; not used.", Arity = ArgumentArity.ZeroOrOne };
        Add(_password);
        _import = this.With(new Option<string[]>("--import")
        {
            HelpName = "file",
            Description = "Existing clips, each named after its job or system phrase, with any extension.",
            AllowMultipleArgumentsPerToken = true,
            Arity = ArgumentArity.OneOrMore,
        });
        _name = this.Text("--name", "name", "The job or system phrase that one imported clip is for.");
        _force = this.Switch("--force", "Let an import replace a clip.");
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var clips = new SoundClips(InstanceHome.FromEnvironment());
        var files = parsed.GetValue(_import) ?? [];
        if (parsed.Has(_name) && files.Length != 1) throw new CommandException("--name goes with --import and one file");
        if (parsed.GetValue(_password) is not null)
            _caller.Errors.WriteLine("record_sounds: a password has no meaning here, and is ignored");
        if (files.Length > 0)
        {
            Import(clips, files, parsed);
            return 0;
        }

        var recorder = SoundProgram.Recorder() ?? throw new CommandException(
            $"there is no arecord or sox to record with; set {SoundProgram.RecorderVariable}, or bring clips with --import");
        using var stop = new StopSignal();
        new RecordingPrompt(clips, recorder, _caller.Output, stop.Token)
            .Run(jobNames: () => _caller.Use(null, session => session.Query(JobSelection.All.Names)));
        return 0;
    }

    private void Import(SoundClips clips, string[] files, ParseResult parsed)
    {
        var imports = new Dictionary<string, InputFile>();
        foreach (var file in files.Select(InputFile.Read))
        {
            var clip = parsed.GetValue(_name) ?? Path.GetFileNameWithoutExtension(file.Name);
            if (clips.PathOf(clip) is null)
                throw new CommandException($"{MessageText.Quote(clip)} is not a job's name or a phrase; give --name");
            if (file.Bytes.IsEmpty) throw new CommandException($"{file.Name} is empty");
            if (!imports.TryAdd(clip, file))
                throw new CommandException($"{imports[clip].Name} and {file.Name} are both clips for {clip}");
            if (clips.Has(clip) && !parsed.Has(_force))
                throw new CommandException($"{clip} has a clip, so nothing was imported; --force replaces it");
        }
        foreach (var (clip, file) in imports)
        {
            clips.Save(clip, draft => File.WriteAllBytes(draft, file.Bytes.Span));
            _caller.Output.WriteLine(clips.PathOf(clip));
        }
    }
}
