namespace Lsms;

/// <summary>Checks the free-form attributes of records.</summary>
internal static class RecordValue
{
    public const int MaxTextLength = 255;
    public const int MaxTypeCode = 62;

    public static bool IsText(string text) => text.Length <= MaxTextLength && !text.AsSpan().ContainsAnyInRange('\0', '\u001f');

    /// <summary>Empty text is no value.</summary>
    public static string? Text(string? value) =>
        string.IsNullOrEmpty(value) ? null
        : IsText(value) ? value
        : throw new ArgumentException($"Text holds at most {MaxTextLength} characters and no control character.", nameof(value));

    public static int? TypeCode(int? value) =>
        value is null or (>= 0 and <= MaxTypeCode)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), value, $"A type is 0 to {MaxTypeCode}.");

    public static T Defined<T>(T value)
        where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value), value, $"Not a {typeof(T).Name}.");
}
