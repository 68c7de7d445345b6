namespace Temporal.Jobs.Store;

/// <summary>A fault of the database or its address, with a message that is fit to show as it is.</summary>
internal sealed class StoreException(string message, Exception? cause = null) : Exception(message, cause);
