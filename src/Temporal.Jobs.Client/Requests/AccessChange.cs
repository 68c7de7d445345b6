using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;
using Temporal.Jobs.Store.Audit;

namespace Temporal.Jobs.Client.Requests;

/// <summary>
/// A change made by <c>autosys_secure</c>. Permission is checked once, before any of it, so that a superuser can name a successor
/// and remove itself in one change.
/// </summary>
internal sealed record AccessChange(IReadOnlyList<AccessEntry> Removed, IReadOnlyList<AccessEntry> Added) : ChangeRequest
{
    /// <summary>
    /// The password verifier with which to create an added login's database user. If null, that user must exist.
    /// </summary>
    public string? Verifier { get; init; }

    public override RequestResult Apply(LedgerChange change, Policy policy, Database database)
    {
        Require(policy.WhyCannotSecure());
        foreach (var entry in Removed) Remove(change.Sql, entry);
        foreach (var entry in Added) Add(change.Sql, entry, database);
        var lines = Removed.Select(entry => new AuditLine("removed", $"{entry}"))
            .Concat(Added.Select(entry => new AuditLine("added", $"{entry}")));
        AuditLog.Record(change.Sql, policy.Sender.Name, AuditType.Security, null, [.. lines]);
        return new();
    }

    private static void Remove(Sql sql, AccessEntry entry)
    {
        if (!AccessTable.Read(sql).Entries.Contains(entry)) throw new JobsException($"there is no {entry}");
        if (entry.Kind == AccessKind.Login) LoginRoles.RevokeAccess(sql, entry.Name);
        AccessTable.Remove(sql, entry);
    }

    private void Add(Sql sql, AccessEntry entry, Database database)
    {
        if (entry.ValidationError() is { } fault) throw new JobsException(fault);
        var isSingle = entry.Kind is AccessKind.Login or AccessKind.Application;
        var others = AccessTable.Read(sql).Of(entry.Kind);
        if (others.FirstOrDefault(old => old == entry || (isSingle && old.Name == entry.Name)) is { } taken)
            throw new JobsException($"the {taken} exists already");

        var isLogin = entry.Kind == AccessKind.Login;
        if (isLogin && Verifier is not null) LoginRoles.Create(sql, database, entry.Name, Verifier);
        if (isLogin) LoginRoles.GrantAccess(sql, entry.Name);
        AccessTable.Add(sql, entry, isMadeHere: isLogin && Verifier is not null);
    }
}

/// <summary>Sets a login's password.</summary>
internal sealed record PasswordChange(string Login, string Verifier) : ChangeRequest
{
    public override RequestResult Apply(LedgerChange change, Policy policy, Database database)
    {
        Require(policy.WhyCannotSetPassword(Login));
        LoginRoles.SetPassword(change.Sql, Login, Verifier);
        AuditLog.Record(change.Sql, policy.Sender.Name, AuditType.Security, null, new AuditLine("new password for", Login));
        return new();
    }
}
