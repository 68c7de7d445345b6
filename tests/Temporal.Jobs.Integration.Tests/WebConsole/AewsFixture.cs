using System.Text;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.WebConsole;

/// <summary>A console with a few jobs, and clients that call it as those of AutoSys's web services do.</summary>
public sealed class AewsFixture : ConsoleFixture
{
    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        await Live.LoadAsync(
            "insert_machine: m1\n" + Box("pay", "application: payroll\nowner: jane")
            + Command("pay_hours", "box_name: pay\napplication: payroll\ngroup: night\nowner: jane\ndescription: \"a <b> & c\"")
            + Command("pay_slips", "box_name: pay\ngroup: night\nowner: joe\ncondition: s(pay_hours)")
            + Command("payXhours", "owner: jane") + Command("feed.xml", "owner: jane") + Command("feed", "owner: jane"));
    }

    internal static ApiClient WithPassword(ApiClient client, string password) =>
        client.With("Authorization", $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"ejmcommander:{password}"))}");

    /// <summary>It sends no <c>Accept</c>.</summary>
    internal ApiClient AewsAs(string user) => WithPassword(new(Url), TokenOf(user));
}

internal static class AewsCalls
{
    public static Task<Reply> PostTextAsync(this ApiClient client, string path, string text) =>
        client.SendAsync(HttpMethod.Post, path, new StringContent(text));

    public static Task<Reply> RunAsync(this ApiClient client, string command) =>
        client.PostAsync("/AEWS/command/run", new { command });

    public static void Says(this Reply reply, int status, string text)
    {
        Assert.True(reply.Status == status, $"{reply.Status}: {reply.Text}");
        Assert.Contains(text, reply.Text, StringComparison.Ordinal);
    }
}
