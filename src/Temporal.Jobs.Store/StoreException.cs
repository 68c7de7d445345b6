namespace Temporal.Jobs.Store;

/// <summary>A failure of the database or a mistake in its address. The message can be shown to a user as it is.</summary>
internal sealed class StoreException(string message, Exception? cause = null) : Exception(message, cause);
