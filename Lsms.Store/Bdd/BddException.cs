namespace Lsms.Store.Bdd;

/// <summary>A bulk data download file was refused. The message names the file, record, field and value.</summary>
public sealed class BddException : Exception
{
    internal BddException(string path, string problem, long? record = null, Exception? innerException = null)
        : base(record is null ? $"{path}: {problem}" : $"{path}: record {record}{problem}", innerException) =>
        (Path, Record) = (path, record);

    /// <summary>The file.</summary>
    public string Path { get; }

    /// <summary>The record at fault, counted from 1 without blank lines, if it is one record.</summary>
    public long? Record { get; }

    /// <summary>Whether the file looks cut short, and <see cref="LoadOptions.Force"/> would load it all the same.</summary>
    public bool CanBeForced { get; internal init; }
}
