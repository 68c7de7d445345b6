namespace Temporal.Jobs.Workflows;

/// <summary>
/// Ties an order's activity to the execution that the ledger gave it to. A reset makes a new execution, and Temporal sends
/// the activities that were pending at the reset point again, though the ledger may have closed their orders long ago.
/// </summary>
internal static class ActivityIds
{
    public static string ActivityId(string execution, long orderId) => $"{execution}/{orderId}";

    public static bool IsOfAnotherExecution(string activityId, string? execution) =>
        activityId.Split('/') is [var issuedTo, _] && issuedTo != execution;
}
