using Temporal.Jobs.Cli.Tests.Support;
using Temporal.Jobs.Cli.Tools.Gitops;

namespace Temporal.Jobs.Cli.Tests.Tools.Gitops;

public sealed class FmtTests : IDisposable
{
    private const string Untidy = " insert_job:a machine:m command:x";
    private const string Tidy = "insert_job: a\nmachine: m\ncommand: x\n";

    private readonly CommandHarness _harness = new();

    public void Dispose() => _harness.Dispose();

    [Fact]
    public void Only_write_changes_a_file_and_it_keeps_the_mode_and_a_link()
    {
        const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupWrite;
        var file = _harness.File(Untidy);
        var link = File.CreateSymbolicLink(Path.Combine(_harness.Folder, "link.jil"), "jobs.jil").FullName;
        File.SetUnixFileMode(file, Mode);
        Assert.Equal(Tidy, Fmt(file).Succeeded());
        Assert.Equal(new(1, $"{file}\n", ""), Fmt("--check", file));
        Assert.Equal(Untidy, File.ReadAllText(file));

        Fmt("--write", link).Succeeded();
        Assert.Equal(
            (Tidy, Mode, "jobs.jil"), (File.ReadAllText(file), File.GetUnixFileMode(file), new FileInfo(link).LinkTarget));
        Assert.Equal(2, Directory.GetFiles(_harness.Folder).Length);
        Assert.Equal("", Fmt("--check", file).Succeeded());
    }

    [Theory]
    [InlineData(Untidy + "\nstart_time: 1")]
    [InlineData(" insert_job:a machine:m")]
    public void One_file_with_an_error_leaves_every_file_untouched(string broken)
    {
        var (good, bad) = (_harness.File(Untidy), _harness.File(broken, "bad.jil"));
        var result = Fmt("--write", good, bad);
        Assert.Equal((1, Untidy, broken), (result.ExitCode, File.ReadAllText(good), File.ReadAllText(bad)));
        Assert.StartsWith($"{bad}:", result.Stderr, StringComparison.Ordinal);
    }

    private CommandResult Fmt(params string[] arguments) => _harness.Run(caller => new FmtCommand(caller), arguments);
}
