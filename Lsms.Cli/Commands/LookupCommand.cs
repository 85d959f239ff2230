using System.Buffers;
using System.CommandLine;
using System.Text;
using System.Text.Json;

namespace Lsms.Cli.Commands;

internal static class LookupCommand
{
    private const int MaxLineLength = 256;

    public static Command Create(Terminal terminal)
    {
        var (db, json) = (Arguments.Db(), Arguments.Flag("--json", "Print one JSON object a line."));
        var numbers = Arguments.Many("TN", "Phone numbers. A dash reads them from standard input, one a line.");
        var command = new Command("lookup", "Print the route of each number.") { db, json, numbers };
        command.SetAction(
            async (args, cancellationToken) =>
            {
                await using var lease = await terminal.OpenAsync(args.GetRequiredValue(db), readOnly: true, cancellationToken);
                bool allValid = true;
                foreach (
                    string text in args.GetRequiredValue(numbers)
                        .SelectMany(text => text == "-" ? Lines(terminal, cancellationToken) : [text])
                )
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    Route? route = PhoneNumber.TryParse(text, out var tn) ? lease.Store.Lookup(tn) : null;
                    terminal.Output.WriteLine(
                        args.GetValue(json) ? Json(text, route)
                        : route is null ? $"{Terminal.Printable(text)} invalid - -"
                        : $"{tn} {route}"
                    );
                    allValid &= route is not null;
                }

                if (!allValid)
                {
                    terminal.Warn(
                        "Some input is not a phone number: it needs 10 digits, of which the first and fourth are 2 to 9."
                    );
                }

                return allValid ? 0 : 1;
            }
        );
        return command;
    }

    private static string Json(string text, Route? route)
    {
        var bytes = new ArrayBufferWriter<byte>(256);
        using (var json = new Utf8JsonWriter(bytes))
        {
            WriteRoute(json, text, route);
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    /// <summary>Answers are flushed whenever the input has to be waited for, so that a program can ask one number at a time.</summary>
    private static IEnumerable<string> Lines(Terminal terminal, CancellationToken cancellationToken)
    {
        var (buffer, line) = (new char[4096], new StringBuilder());
        for (int count = -1; count != 0; terminal.Output.Flush())
        {
            // A read of standard input cannot be canceled, only left behind.
            count = Task.Run(() => terminal.Input.Read(buffer)).WaitAsync(cancellationToken).GetAwaiter().GetResult();
            foreach (char c in count == 0 ? ['\n'] : buffer[..count])
            {
                if (c is not ('\r' or '\n'))
                {
                    line.Append(c, line.Length < MaxLineLength ? 1 : 0);
                    continue;
                }

                string text = line.Length < MaxLineLength ? line.ToString().Trim() : $"{line}...!";
                line.Clear();
                if (text.Length > 0)
                {
                    yield return text;
                }
            }
        }
    }
}
