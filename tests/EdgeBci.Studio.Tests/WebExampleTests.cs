using EdgeBci.Cli;
using EdgeBci.Studio.Serving;
using Microsoft.AspNetCore.Http;

namespace EdgeBci.Studio.Tests;

public sealed class WebExampleTests
{
    [Fact]
    public async Task The_page_gets_an_answer_from_an_allowed_origin_and_nothing_from_another()
    {
        Needs.Linux();
        Needs.Program("chromium");
        using var folder = new TempFolder();
        string[] device = ["--device", $"unix:{folder["sock"]}", "--timeout", "60"];
        using var simulated = new ChildProcess(
            "edgebci-device", "--board", "sim", "--store", folder["store"], "--socket", folder["sock"], "--speed", "10");
        Edgebci("simulate", "-o", folder["day.bdf"], "--minutes", "4");
        Edgebci("train", folder["day.bdf"], "-o", folder["m.ebm"], "--method", "csp");
        Edgebci(["push", folder["m.ebm"], .. device]);

        string html = File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "samples", "websocket", "index.html"));
        using LoopbackServer site = new([0], Send), stranger = new([0], Send);
        using var serve = new ChildProcess("edgebci", ["serve", "--port", "0", "--allow-origin", $"{site.Url}", .. device]);
        string query = $"?port={new Uri(serve.FirstLine.Split(' ')[^1]).Port}";

        await using StudioPage browser = await StudioPage.Open(new Uri(site.Url, query));
        await browser.Page.WaitForSelectorAsync("#ask:enabled");
        string shown = "";
        for (int asks = 0; asks < 30 && !shown.StartsWith("Answer", StringComparison.Ordinal); asks++)
        {
            await browser.Page.ClickAsync("#ask");
            await browser.Page.WaitForFunctionAsync("() => !['', 'Choose now.'].includes(answer.textContent)");
            shown = await browser.Page.EvaluateExpressionAsync<string>("answer.textContent");
        }

        Assert.Matches("^Answer: (left|right)$", shown);
        await browser.Page.GoToAsync(new Uri(stranger.Url, query).AbsoluteUri);
        await browser.Page.WaitForFunctionAsync("() => health.textContent != 'Connecting.'");
        Assert.Contains("--allow-origin", await browser.Page.EvaluateExpressionAsync<string>("health.textContent"));
        Assert.Empty(browser.Errors);

        Task Send(HttpContext context)
        {
            context.Response.ContentType = "text/html";
            return context.Response.WriteAsync(html);
        }
    }

    private static void Edgebci(params string[] args) =>
        Assert.Equal(0, CommandLine.Run(args, TextWriter.Null, TextWriter.Null));
}
