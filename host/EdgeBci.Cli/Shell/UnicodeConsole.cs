using System.Text;

namespace EdgeBci.Cli.Shell;

/// <summary>
/// Makes a Windows console write UTF-8, since its own code page loses most names. The setting would outlast this process, so it
/// is put back.
/// </summary>
internal sealed class UnicodeConsole : IDisposable
{
    private readonly Encoding? _before = OperatingSystem.IsWindows() ? Console.OutputEncoding : null;

    public UnicodeConsole() => Set(new UTF8Encoding(encoderShouldEmitUTF8Identifier: false));

    public void Dispose() => Set(_before);

    private void Set(Encoding? encoding)
    {
        try
        {
            if (_before is not null && encoding is not null)
            {
                Console.OutputEncoding = encoding;
            }
        }
        catch (IOException)
        {
            // The process has no console.
        }
    }
}
