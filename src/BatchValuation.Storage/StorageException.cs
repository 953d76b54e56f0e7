namespace BatchValuation.Storage;

/// <summary>The database cannot be used. The message is one line for the user, and holds no password.</summary>
internal class StorageException(string message) : Exception(message);

/// <summary>The server cannot be reached for now.</summary>
internal sealed class OutageException(string message) : StorageException(message);
