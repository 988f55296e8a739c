using EdgeBci.Reports.Pages;
using EdgeBci.Studio.Files;
using Microsoft.AspNetCore.Http;

namespace EdgeBci.Studio.Serving;

/// <summary>Serves the page, which is built into this assembly, and the reports in the working folder.</summary>
internal static class WebFiles
{
    public const string Reports = "/reports/";

    public static async Task Send(HttpContext context)
    {
        string name = context.Request.Path.Value is null or "" or "/" ? "/index.html" : context.Request.Path.Value;
        context.Response.ContentType = Path.GetExtension(name) switch
        {
            ".css" => "text/css; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            ".svg" => "image/svg+xml",
            _ => "text/html; charset=utf-8",
        };
        await using Stream? file = typeof(WebFiles).Assembly.GetManifestResourceStream(name);
        await (name == "/theme.css" ? context.Response.WriteAsync(ReportPage.Theme)
            : file?.CopyToAsync(context.Response.Body)
                ?? context.Response.Refuse(StatusCodes.Status404NotFound, "There is no such page."));
    }

    public static async Task SendReport(HttpContext context, WorkingFolder folder)
    {
        try
        {
            string path = folder.Existing(context.Request.Path.Value![Reports.Length..], [".html"]);

            // Any HTML in the folder could be asked for, so none of it may run or fetch anything.
            context.Response.Headers.ContentSecurityPolicy =
                "sandbox allow-same-origin; default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'self'";
            context.Response.ContentType = "text/html; charset=utf-8";
            await context.Response.Body.WriteAsync(await File.ReadAllBytesAsync(path));
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            await context.Response.Refuse(StatusCodes.Status404NotFound, error.Message);
        }
    }
}
