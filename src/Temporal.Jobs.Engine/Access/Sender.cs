namespace Temporal.Jobs.Engine.Access;

/// <summary>How a request reached the instance, which decides who vouches for its sender. The names are stored.</summary>
internal enum SenderKind
{
    /// <summary>With the database owner's credentials. The caller states its own name, which is not verified.</summary>
    Administrator,

    /// <summary>With a restricted database user, whose name PostgreSQL gives.</summary>
    Login,

    /// <summary>Through the agent of a job, whose owner is the name.</summary>
    Job,

    /// <summary>As a Temporal signal, which names nobody.</summary>
    Signal,

    /// <summary>Through a console, which has signed the named user in.</summary>
    Console,
}

/// <summary>Who sent a request. <see cref="Door"/> is the route by which it came.</summary>
internal sealed record Sender(string Name, SenderKind Door);
