namespace Lsms.Cli;

/// <summary>A bar on the error stream, drawn only on a terminal and wiped when the work ends.</summary>
internal sealed class ProgressBar(Terminal terminal, string label) : IProgress<double>, IDisposable
{
    private const int Width = 30;

    private int _percent = -1;

    public void Report(double value)
    {
        int percent = (int)(value * 100);
        if (terminal.ShowsProgress && Interlocked.Exchange(ref _percent, percent) != percent)
        {
            terminal.Error.Write($"\r{label} [{new string('#', percent * Width / 100),-Width}] {percent,3}%");
        }
    }

    public void Dispose()
    {
        if (_percent >= 0)
        {
            terminal.Error.Write($"\r{new string(' ', label.Length + Width + 8)}\r");
        }
    }
}
