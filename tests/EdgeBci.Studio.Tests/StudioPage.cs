using PuppeteerSharp;

namespace EdgeBci.Studio.Tests;

/// <summary>
/// The studio in headless Chromium, worked by keyboard. With EDGEBCI_SCREENSHOTS set to a folder, it leaves pictures there.
/// </summary>
internal sealed class StudioPage : IAsyncDisposable
{
    private const int PatienceMilliseconds = 120_000;

    private static readonly ViewPortOptions Laptop = new() { Width = 1280, Height = 800 };
    private static readonly ViewPortOptions Phone = new() { Width = 375, Height = 740 };

    private readonly IBrowser _browser;

    private StudioPage(IBrowser browser, IPage page)
    {
        (_browser, Page) = (browser, page);
        page.DefaultTimeout = page.DefaultNavigationTimeout = PatienceMilliseconds;
        page.PageError += (_, error) => Errors.Enqueue(error.Message);
        page.Console += (_, console) =>
        {
            if (console.Message.Text.Contains("Content Security Policy", StringComparison.Ordinal))
            {
                Errors.Enqueue(console.Message.Text);
            }
        };
    }

    public IPage Page { get; }

    /// <summary>Exceptions in the page's scripts, and whatever its own policy blocked.</summary>
    public System.Collections.Concurrent.ConcurrentQueue<string> Errors { get; } = new();

    public static async Task<StudioPage> Open(Uri url)
    {
        IBrowser browser = await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Needs.Program("chromium"),
            DefaultViewport = Laptop,
            Timeout = PatienceMilliseconds,
            ProtocolTimeout = PatienceMilliseconds,
            Args =
            [
                "--disable-gpu", "--disable-quic", "--no-first-run",
                "--disable-background-networking", "--disable-component-update",
                "--disable-sync", .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            ],
        });
        var studio = new StudioPage(browser, await browser.NewPageAsync());
        await studio.Page.GoToAsync(url.AbsoluteUri);
        return studio;
    }

    /// <summary>Presses Tab until a control has the focus, as a user with no mouse would, and then a key.</summary>
    public async Task Press(string selector, string key = "Enter")
    {
        await Until("s => document.querySelector(s)?.checkVisibility() "
            + "&& !document.querySelector(s).matches(':disabled, [aria-disabled]')", selector);
        for (int tabs = 0;
            !await Page.EvaluateFunctionAsync<bool>("s => document.activeElement === document.querySelector(s)", selector);
            tabs++)
        {
            Assert.True(tabs < 80, $"Tab never reaches {selector}.");
            await Page.Keyboard.PressAsync("Tab");
        }

        await Page.Keyboard.PressAsync(key);
    }

    /// <summary>Types into a field, and submits its form.</summary>
    public async Task Type(string selector, string text)
    {
        await Press(selector, "End");
        await Page.Keyboard.TypeAsync(text);
        await Page.Keyboard.PressAsync("Enter");
    }

    /// <summary>Waits until a visible element's text matches a regular expression, and gives the text.</summary>
    public async Task<string> Sees(string selector, string pattern = ".")
    {
        await Until(
            "(s, p) => document.querySelector(s)?.checkVisibility() && new RegExp(p).test(document.querySelector(s).innerText)",
            selector,
            pattern);
        return await Page.EvaluateFunctionAsync<string>("s => document.querySelector(s).innerText", selector);
    }

    /// <summary>Fails at once, with the page's own words, if the page reports an error instead.</summary>
    public async Task Until(string condition, params object[] args)
    {
        const string Error = "document.querySelector('#error').innerText";
        try
        {
            await Page.WaitForFunctionAsync(
                $"(...a) => ({condition})(...a) || {Error}", new WaitForFunctionOptions { PollingInterval = 40 }, args);
        }
        catch (WaitTaskTimeoutException)
        {
            Assert.Fail($"Waited in vain for {string.Join(' ', args)}. "
                + $"The page says: {await Page.EvaluateExpressionAsync<string>("document.body.innerText")}");
        }

        Assert.Equal("", await Page.EvaluateExpressionAsync<string>(Error));
        Assert.Empty(Errors);
    }

    /// <summary>Checks that nothing overflows a phone's screen or a laptop's, and that every control has a name.</summary>
    public async Task Inspect(string name)
    {
        foreach (ViewPortOptions screen in (ViewPortOptions[])[Phone, Laptop])
        {
            await Page.SetViewportAsync(screen);
            await Page.EvaluateExpressionAsync("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
            Assert.InRange(await Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 0, screen.Width);
            if (Environment.GetEnvironmentVariable("EDGEBCI_SCREENSHOTS") is { } folder)
            {
                await Task.Delay(600);
                bool whole = await Page.EvaluateExpressionAsync<bool>(
                    "!document.querySelector('dialog[open], iframe:not([hidden])')?.checkVisibility()");
                await Page.ScreenshotAsync(
                    Path.Combine(folder, $"{name}-{screen.Width}.png"), new ScreenshotOptions { FullPage = whole });
            }
        }

        Assert.Empty(await Page.EvaluateExpressionAsync<string[]>("""
            [...document.querySelectorAll('a, button, input, select, canvas, progress, meter, iframe')]
              .filter(e => e.checkVisibility() && !(e.innerText || e.ariaLabel || e.title || e.labels?.length))
              .map(e => e.outerHTML)
            """));
    }

    public ValueTask DisposeAsync() => _browser.DisposeAsync();
}
