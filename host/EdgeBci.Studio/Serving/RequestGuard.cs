using Microsoft.AspNetCore.Http;

namespace EdgeBci.Studio.Serving;

/// <summary>Keeps other web pages out. Any of them can make a browser send requests to this computer's ports.</summary>
internal static class RequestGuard
{
    /// <summary>Why a request is refused, or null.</summary>
    public static string? Objection(HttpContext context)
    {
        HttpRequest request = context.Request;

        // A page on a name that resolves to 127.0.0.1 counts as that name's origin, so only the Host header gives it away.
        bool ownHost = (request.Host.Port ?? 80) == context.Connection.LocalPort
            && (request.Host.Host == "127.0.0.1" || request.Host.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase));
        bool ownOrigin = request.Headers.Origin.Count == 0
            || string.Equals(request.Headers.Origin, $"http://{request.Host}", StringComparison.OrdinalIgnoreCase);

        // Images, scripts and frames are fetched without an Origin. A link from elsewhere may still open the front page.
        bool ownSite = request.Headers["Sec-Fetch-Site"].ToString() is "" or "same-origin" or "none"
            || (request is { Method: "GET", Path.Value: "/" } && request.Headers["Sec-Fetch-Dest"] == "document");

        return !ownHost ? $"The studio answers only at http://127.0.0.1:{context.Connection.LocalPort}/."
            : !ownOrigin || !ownSite ? "The studio answers only its own page."
            : request.Method == "POST" && !request.HasJsonContentType() ? "The studio takes JSON only, which no form can send."
            : null;
    }

    public static void Harden(HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy =
            "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
    }

    public static Task Refuse(this HttpResponse response, int status, string message)
    {
        response.StatusCode = status;
        response.ContentType = "text/plain; charset=utf-8";
        return response.WriteAsync(message);
    }
}
