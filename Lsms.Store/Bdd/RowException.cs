namespace Lsms.Store.Bdd;

/// <summary>A fault in one record, found where its place in the file is not known. The message follows "record N".</summary>
internal sealed class RowException(string message) : Exception(message);
