using Lsms.Cli;

using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 64 << 10);
using var input = new StreamReader(Console.OpenStandardInput());
return await CommandLine.RunAsync(
    args,
    new Terminal(input, output, Console.Error) { ShowsProgress = !Console.IsErrorRedirected }
);
