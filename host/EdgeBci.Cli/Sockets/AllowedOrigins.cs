namespace EdgeBci.Cli.Sockets;

/// <summary>The web pages that may connect. Any page can open a WebSocket to this computer, and only its Origin tells.</summary>
internal sealed class AllowedOrigins(IEnumerable<string> urls)
{
    private readonly HashSet<string> _origins = new(urls.Select(OriginOf), StringComparer.OrdinalIgnoreCase);

    public bool Contains(string origin) => _origins.Contains(origin);

    // As a browser writes it: in ASCII, with no path and no default port.
    private static string OriginOf(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? url) && url is { IsFile: false, Host.Length: > 0, UserInfo: "" }
            ? $"{url.Scheme}://{(url.HostNameType == UriHostNameType.Dns ? url.IdnHost : url.Host)}"
                + (url.IsDefaultPort ? "" : $":{url.Port}")
            : throw new InputException(
                $"--allow-origin {text} is not one site's origin. Give its scheme, host and port, as in http://localhost:8000. "
                + "A page in a file has no origin of its own, so serve its folder, as with 'python3 -m http.server'.");
}
