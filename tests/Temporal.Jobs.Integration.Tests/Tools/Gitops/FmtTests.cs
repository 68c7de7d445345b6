using Temporal.Jobs.Cli.Tools.Gitops;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Tools.Gitops;

public sealed class FmtTests : IDisposable
{
    private const string Untidy = " insert_job:a machine:m command:x";
    private const string Tidy = "insert_job: a\nmachine: m\ncommand: x\n";

    private readonly CommandHarness _desk = new();

    public void Dispose() => _desk.Dispose();

    [Fact]
    public void Only_write_changes_a_file_and_it_keeps_the_mode_and_a_link()
    {
        const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupWrite;
        var file = _desk.File(Untidy);
        var link = File.CreateSymbolicLink(Path.Combine(_desk.Folder, "link.jil"), "jobs.jil").FullName;
        File.SetUnixFileMode(file, Mode);
        Assert.Equal(Tidy, Fmt(file).Succeeded());
        Assert.Equal(new(1, $"{file}\n", ""), Fmt("--check", file));
        Assert.Equal(Untidy, File.ReadAllText(file));

        Fmt("--write", link).Succeeded();
        Assert.Equal(
            (Tidy, Mode, "jobs.jil"), (File.ReadAllText(file), File.GetUnixFileMode(file), new FileInfo(link).LinkTarget));
        Assert.Equal(2, Directory.GetFiles(_desk.Folder).Length);
        Assert.Equal("", Fmt("--check", file).Succeeded());
    }

    [Theory]
    [InlineData(Untidy + "\nstart_time: 1")]
    [InlineData(" insert_job:a machine:m")]
    public void One_file_with_an_error_leaves_every_file_untouched(string broken)
    {
        var (good, bad) = (_desk.File(Untidy), _desk.File(broken, "bad.jil"));
        var result = Fmt("--write", good, bad);
        Assert.Equal((1, Untidy, broken), (result.ExitCode, File.ReadAllText(good), File.ReadAllText(bad)));
        Assert.StartsWith($"{bad}:", result.Stderr, StringComparison.Ordinal);
    }

    private CommandResult Fmt(params string[] arguments) => _desk.Run(caller => new FmtCommand(caller), arguments);
}
