using System.Globalization;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Agent.Claims;

/// <summary>The folder that remembers which tries this machine has taken. Several agents may share it.</summary>
internal sealed class ClaimStore(string path)
{
    private readonly string _folder = Path.GetFullPath(path);
    private volatile SigningKey? _key;

    private string Tries => Path.Join(_folder, "tries");
    private string Drafts => Path.Join(_folder, "drafts");
    private string Answered => Path.Join(_folder, "answered");
    private string HorizonFile => Path.Join(_folder, "horizon");

    // The id lives among the claims, so that whatever wipes them takes it too.
    private string Identity => Path.Join(Tries, ".store");

    /// <summary>
    /// Up to this issue time a missing claim may have been pruned, so it does not prove that the try never ran.
    /// </summary>
    public DateTimeOffset? Horizon =>
        DateTimeOffset.TryParse(Files.ReadOrEmpty(HorizonFile), CultureInfo.InvariantCulture, out var time) ? time : null;

    public static bool IsValidId(string tryId) => tryId is [not '.', ..] && tryId.AsSpan().IndexOfAny('/', '\0') < 0;

    /// <summary>Read anew each time: a store that was wiped under a running agent becomes another store.</summary>
    public string ReadId()
    {
        if (Files.ReadOrEmpty(Path.Join(Identity, "id")) is { Length: > 0 } id)
            return id;
        Files.CreateFolder(_folder);
        Files.CreateFolder(Tries);
        Publish(Identity, draft =>
        {
            // The id is the key's fingerprint, so an order that names a store also says who may answer it.
            var made = SigningKey.Create();
            Files.Create(Path.Join(draft, "key"), made.ToPem());
            Files.Flush(Path.Join(draft, "key"));
            Files.Create(Path.Join(draft, "id"), made.Id);
            Files.Flush(Path.Join(draft, "id"));
            Files.Flush(draft);
        });
        Flush();
        Files.Flush(_folder);
        return File.ReadAllText(Path.Join(Identity, "id"));
    }

    public SigningKey ReadKey() =>
        ReadId() == _key?.Id ? _key : _key = SigningKey.FromPem(File.ReadAllText(Path.Join(Identity, "key")));

    /// <summary>True only the first time, until the id is pruned.</summary>
    public bool TryMarkAnswered(Guid query)
    {
        Files.CreateFolder(Answered);
        return Files.TryCreate(Path.Join(Answered, query.ToString("N")));
    }

    public Claim For(TryTicket ticket) => new(Path.Join(Tries, ticket.Id));

    public Claim? Find(string tryId) =>
        IsValidId(tryId) && new Claim(Path.Join(Tries, tryId)) is { Exists: true } claim ? claim : null;

    public IEnumerable<Claim> All() => Directory.Exists(Tries)
        ? Directory.EnumerateDirectories(Tries).Where(claim => claim != Identity).Select(claim => new Claim(claim))
        : [];

    /// <summary>The claim appears whole or not at all. False if the try has one already.</summary>
    public bool TryCreate(TryTicket ticket, bool isWatcher, Action<Claim> fill) => Publish(For(ticket).Folder, draft =>
    {
        var claim = new Claim(draft);
        var header = new ClaimHeader(ticket.Job, ticket.IssuedAt, DateTimeOffset.UtcNow, ProcessStatus.BootId, isWatcher);
        Files.Create(claim.StateFile, ClaimState.Line(ClaimState.HeaderLine, header));
        fill(claim);
    });

    /// <summary>Makes the existence of new claims survive a power cut, which is enough to prevent a second start.</summary>
    public void Flush() => Files.Flush(Tries);

    /// <summary>Forgets the tries that were settled before <paramref name="cutoff"/>.</summary>
    public void Prune(DateTimeOffset cutoff)
    {
        List<(Claim Claim, DateTimeOffset IssuedAt)> old = [];
        foreach (var claim in All().Where(claim => File.GetLastWriteTimeUtc(claim.StateFile) < cutoff))
        {
            // An outcome that nobody has collected yet is settled now, and so kept for another retention period.
            var state = claim.Read();
            if (state is { Outcome: null })
                OutcomeResolver.Resolve(claim);
            else if (state.Header is { } header && header.IssuedAt < cutoff)
                old.Add((claim, header.IssuedAt));
        }

        if (old.Count > 0)
            AdvanceHorizon(old.Max(each => each.IssuedAt));

        // A claim leaves in one rename, because a log writer that serves a background child may still be creating files in it.
        var removed = Directory.GetDirectories(Drafts).Where(draft => Directory.GetLastWriteTimeUtc(draft) < cutoff).ToList();
        foreach (var (claim, _) in old)
        {
            removed.Add(NewDraft());
            Directory.Move(claim.Folder, removed[^1]);
        }

        removed.ForEach(DeleteUnlessInUse);
    }

    public void PruneAnswered(DateTimeOffset cutoff)
    {
        foreach (var mark in Directory.Exists(Answered) ? Directory.GetFiles(Answered) : [])
        {
            if (File.GetLastWriteTimeUtc(mark) < cutoff)
                File.Delete(mark);
        }
    }

    /// <summary>A folder that gains a file meanwhile stays among the drafts, for a later pruning.</summary>
    private static void DeleteUnlessInUse(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (IOException error) when (error.HResult == Libc.NotEmpty)
        {
            // Nothing reads the drafts, so it does no harm there.
        }
    }

    private void AdvanceHorizon(DateTimeOffset time)
    {
        if (time <= Horizon)
            return;
        var draft = NewDraft();
        Files.Create(draft, time.ToString("O", CultureInfo.InvariantCulture));
        Files.Flush(draft);
        File.Move(draft, HorizonFile, overwrite: true);
        Files.Flush(_folder);
    }

    private string NewDraft()
    {
        Files.CreateFolder(Drafts);
        return Path.Join(Drafts, Guid.NewGuid().ToString("N"));
    }

    private bool Publish(string target, Action<string> fill)
    {
        var draft = NewDraft();
        try
        {
            Files.CreateFolder(draft);
            fill(draft);

            // Renaming never replaces a folder that has content.
            Libc.Check(Libc.rename(draft, target), target);
            return true;
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            if (Directory.Exists(draft))
                Directory.Delete(draft, recursive: true);
            if (Directory.Exists(target))
                return false;
            throw;
        }
    }
}
