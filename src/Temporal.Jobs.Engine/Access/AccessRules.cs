namespace Temporal.Jobs.Engine.Access;

/// <summary>The kinds of entry that <c>autosys_secure</c> keeps. The names are stored.</summary>
internal enum AccessKind { EditSuperuser, ExecSuperuser, Application, Login, Group }

/// <summary>One entry of the access rules. <see cref="Name"/> is the login's or the group's name, and otherwise empty.</summary>
internal sealed record AccessEntry(AccessKind Kind, Identity Who, string Name = "")
{
    /// <summary>Why the entry is invalid, or null.</summary>
    public string? ValidationError() => this switch
    {
        _ when Who.ValidationError() is { } error => error,
        { Kind: AccessKind.Login or AccessKind.Group } when !Identity.IsName(Name) =>
            $"a login's or a group's name has {Identity.NameRule}",
        { Kind: AccessKind.Login, Name: "application" or "scheduler" } => $"autotrack keeps the name {Name} for itself",
        { Kind: AccessKind.Group, Who.Host: not null } => "a group's member is a user on every machine, so give no host",
        _ => null,
    };

    public override string ToString() => Kind switch
    {
        AccessKind.EditSuperuser => $"edit superuser {Who}",
        AccessKind.ExecSuperuser => $"exec superuser {Who}",
        AccessKind.Application => $"application identity {Who}",
        AccessKind.Login => $"login {Name} for {Who}",
        _ => $"member {Who} of the group {Name}",
    };
}

/// <summary>
/// All that <c>autosys_secure</c> has set. Rights depend on this and on the jobs, never on what a sender claims.
/// </summary>
internal sealed record AccessRules(IReadOnlyList<AccessEntry> Entries)
{
    public bool NamesSuperusers => Of(AccessKind.EditSuperuser).Any() || Of(AccessKind.ExecSuperuser).Any();

    public IEnumerable<AccessEntry> Of(AccessKind kind) => Entries.Where(entry => entry.Kind == kind);

    public AccessEntry? LoginNamed(string name) => Of(AccessKind.Login).FirstOrDefault(login => login.Name == name);

    /// <summary>Null for a sender that maps to no user, and so has only the world permissions (<c>wx</c>, <c>we</c>).</summary>
    public Identity? IdentityOf(Sender sender) => sender.Door switch
    {
        SenderKind.Signal => Of(AccessKind.Application).FirstOrDefault()?.Who,
        SenderKind.Login => LoginNamed(sender.Name)?.Who,
        _ => Identity.Parse(sender.Name),
    };

    public bool ShareGroup(string user, string other) => GroupsOf(user).Intersect(GroupsOf(other)).Any();

    private IEnumerable<string> GroupsOf(string user) =>
        Of(AccessKind.Group).Where(member => member.Who.User == user).Select(member => member.Name);
}
