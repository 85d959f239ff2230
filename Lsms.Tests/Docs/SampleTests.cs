using System.Text.RegularExpressions;

namespace Lsms.Tests.Docs;

public sealed partial class SampleTests
{
    [Fact]
    public void The_examples_in_the_docs_are_the_compiled_samples()
    {
        string source = string.Concat(Directory.GetFiles(Repository.PathOf("Lsms.Samples"), "*.cs").Select(File.ReadAllText));
        var examples = Directory
            .GetFiles(Repository.PathOf("docs"))
            .Append(Repository.PathOf("README.md"))
            .SelectMany(path => Example().Matches(File.ReadAllText(path)))
            .ToList();
        Assert.Contains(examples, example => example.Groups[1].Value == "embedding");
        Assert.All(examples, example =>
            Assert.Equal(
                Lines(source.Split($"#region {example.Groups[1].Value}\n")[1].Split("#endregion")[0]),
                Lines(example.Groups[2].Value)
            )
        );
    }

    private static string[] Lines(string code) =>
        code.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex(@"<!-- sample: (\S+) -->\s*```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();
}
