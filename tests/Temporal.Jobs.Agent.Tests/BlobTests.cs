using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.Tests;

public sealed class BlobTests : AgentTest
{
    private static readonly BlobReference Own = new(null, IsText: false), Named = new("g", IsText: false);

    [Fact]
    public async Task Any_bytes_up_to_the_limit_go_in_and_come_out_unchanged()
    {
        byte[] content = [.. Enumerable.Range(0, BlobText.MaxBytes).Select(index => (byte)(index * 7))];
        var order = Order("cat /dev/stdin; echo oops >&2") with
        {
            Input = BlobContent.Of(content),
            Output = new(Own, Own),
            Profile = Write("profile", "exec 3>/dev/null; echo noise\n"),
        };
        var output = (await RunAsync(order)).Output!;
        Assert.Equal(content, output.StdOut!.Decode());
        Assert.Equal("oops\n"u8.ToArray(), output.StdErr!.Decode());
    }

    [Fact]
    public async Task Both_streams_can_go_to_one_glob() => Assert.Equal(
        new(BlobContent.Of("a\nb\n"u8), null, null),
        (await RunAsync(Order("echo a; echo b >&2") with { Output = new(Named, Named) })).Output);

    [Theory]
    [InlineData(BlobText.MaxBytes + 1)]
    [InlineData(3 << 20)]
    public async Task Output_that_is_too_large_is_an_error_and_not_cut(int size)
    {
        var order = Order($"head -c {size} /dev/zero") with { Output = new(Own, null), MaxOutputMegabytes = 1 };
        var output = (await RunAsync(order)).Output!;
        Assert.Null(output.StdOut);
        Assert.Contains("512 KiB", output.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_output_survives_a_restart_and_comes_with_the_answer_to_a_late_kill_too()
    {
        var order = Order($"{Hold}; cat") with { Input = BlobContent.Of("kept"u8), Output = new(Own, null) };
        _ = RunAsync(order);
        await HoldingAsync();
        await RestartAsync();
        Release();
        Assert.Equal(order.Input, (await RunAsync(order with { Input = null, KnownStarted = true })).Output?.StdOut);
        Assert.Equal(order.Input, (await KillAsync(order))?.Output?.StdOut);
    }

    [Fact]
    public async Task An_order_that_needs_an_unknown_feature_is_refused()
    {
        var order = new TypedStartOrder(Order(null).Ticket, "CMD", []) { Command = "touch $WORK/ran", Needs = ["telepathy"] };
        Assert.True((await RunAsync(order)).TypeRefused);
        Assert.False(File.Exists(At("ran")));
    }
}
