using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace PehStream.BrowserTests;

/// <summary>
/// A page in the system's Chromium that notes its errors and requests. Screenshots go to artifacts/screenshots.
/// </summary>
public abstract class BrowserTest : IAsyncLifetime
{
    private IPlaywright _playwright = null!;
    private IBrowser _browser = null!;

    protected TempFolder Folder { get; } = new();

    protected IPage Page { get; private set; } = null!;

    protected ConcurrentQueue<string> Errors { get; } = [];

    protected ConcurrentQueue<string> Requests { get; } = [];

    public async Task InitializeAsync()
    {
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = Needs.Find("chromium"),
            Args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
            Timeout = 0,
        });
        Page = await _browser.NewPageAsync();
        Page.SetDefaultTimeout((float)Wait.Deadline.TotalMilliseconds);
        Page.PageError += (_, error) => Errors.Enqueue(error);
        Page.Request += (_, request) => Requests.Enqueue(request.Url);
        Page.Console += (_, message) => Errors.Enqueue(message.Text);
        Assertions.SetDefaultExpectTimeout((float)Wait.Deadline.TotalMilliseconds);
    }

    public async Task DisposeAsync()
    {
        await _browser.DisposeAsync();
        _playwright.Dispose();
        Folder.Dispose();
    }

    protected ILocatorAssertions Expect(string selector) => Assertions.Expect(Page.Locator(selector).First);

    protected async Task CheckLayoutAsync(string name)
    {
        await Page.ScreenshotAsync(new() { Path = Repository.PathOf($"artifacts/screenshots/{name}.png"), FullPage = true });
        Assert.False(
            await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth"), "The page scrolls sideways.");

        // The letters of an embedded image can spell anything.
        Assert.DoesNotMatch(@"NaN|undefined|Infinity", Regex.Replace(await Page.ContentAsync(), "base64,[^\"]*", ""));
        Assert.Empty(Errors);
    }
}
