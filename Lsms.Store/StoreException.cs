namespace Lsms.Store;

/// <summary>A store could not be opened, read or written. Nothing was changed.</summary>
public sealed class StoreException(StoreError error, string message, Exception? innerException = null)
    : Exception(message, innerException)
{
    /// <summary>The cause.</summary>
    public StoreError Error { get; } = error;

    internal static StoreException Damaged(string what, Exception? innerException = null) =>
        new(StoreError.Damaged, $"The store is damaged: {what}. Restore a backup, or load a new store.", innerException);
}
