using NodaTime;

namespace Temporal.Jobs.Store.Audit;

/// <summary>Each value is its letter in <c>autotrack -t</c>, and is stored.</summary>
internal enum AuditType
{
    Security = 'A',
    Monitor = 'B',
    Calendar = 'C',
    Job = 'J',
    Machine = 'M',
    Override = 'O',
    SentEvent = 'S',
    Tracking = 'T',
}

/// <summary><see cref="IsEdit"/> marks the changed attributes in an entry that lists a whole definition.</summary>
internal sealed record AuditLine(string Name, string Value, bool IsEdit = false);

/// <summary><see cref="Entity"/> is <c>user@host</c>, or a bare name where no host is known.</summary>
internal sealed record AuditEntry(Instant At, string Entity, AuditType Type, string? Job, IReadOnlyList<AuditLine> Lines);
