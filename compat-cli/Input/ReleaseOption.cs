using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Cli.Input;

/// <summary>The flag <c>--release</c>, which overrides the setting AutoSysRelease.</summary>
internal sealed class ReleaseOption : Option<AutoSysRelease?>
{
    public ReleaseOption()
        : base("--release")
    {
        HelpName = "RELEASE";
        Description = $"The AutoSys release to behave as: {Releases.Choices}. By default, the setting {Releases.SettingKey}.";
        CompletionSources.Clear();
        CompletionSources.Add([.. Enum.GetValues<AutoSysRelease>().Select(release => release.AutoSysName())]);
        CustomParser = given =>
        {
            var release = Releases.Parse(given.Tokens[0].Value);
            if (release is null)
                given.AddError($"{Name} takes {Releases.Choices}, not '{Printable.Line(given.Tokens[0].Value)}'");
            return release;
        };
    }

    public AutoSysRelease Value(ParseResult parsed) => parsed.GetValue(this) ?? ReleaseSetting.Configured();
}
