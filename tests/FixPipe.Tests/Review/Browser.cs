using PuppeteerSharp;

namespace FixPipe.Tests.Review;

/// <summary>One headless Chromium for all tests of the page, started when the first needs it.</summary>
public sealed class Browser : IAsyncLifetime
{
    private IBrowser browser;

    /// <summary>FIXPIPE_BROWSER, or else a Chromium on the path.</summary>
    internal static string Program { get; } = Environment.GetEnvironmentVariable("FIXPIPE_BROWSER") ?? (
        from name in (string[])["chromium", "chromium-browser", "google-chrome"]
        from folder in Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
        select Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    public Task InitializeAsync() => Task.CompletedTask;

    public Task DisposeAsync() => browser?.DisposeAsync().AsTask() ?? Task.CompletedTask;

    internal async Task<Tab> OpenAsync(Uri address)
    {
        // Chromium does not start as root with its sandbox.
        string[] asRoot = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        browser ??= await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = Program,
            Args = ["--disable-gpu", "--disable-quic", "--disable-component-update", .. asRoot],
            Timeout = Tab.Patience,
            DefaultViewport = new() { Width = 1400, Height = 800 },
        });
        var tab = new Tab(await browser.NewPageAsync());
        await tab.Page.GoToAsync(address.ToString());
        await tab.ShowsAsync("trial", "trial");
        return tab;
    }
}

/// <summary>The page as a user meets it. A fault in its script, or a breach of its security policy, fails the test.</summary>
internal sealed class Tab : IAsyncDisposable
{
    public const int Patience = 120_000;

    private readonly List<string> faults = [];

    public Tab(IPage page)
    {
        (Page, page.DefaultTimeout, page.DefaultNavigationTimeout) = (page, Patience, Patience);
        page.PageError += (_, error) => faults.Add(error.Message);
        page.Console += (_, logged) => faults.AddRange(logged.Message.Text.Contains("Content Security Policy") ? [logged.Message.Text] : []);
    }

    public IPage Page { get; }

    public async Task PressAsync(params string[] keys)
    {
        await Page.BringToFrontAsync();
        foreach (var key in keys)
        {
            await Page.Keyboard.PressAsync(key);
        }

        await Page.WaitForFunctionAsync("() => document.body.ariaBusy === 'false'", new WaitForFunctionOptions { PollingInterval = 20 });
    }

    public Task<string> TextAsync(string id) => Page.EvaluateFunctionAsync<string>("id => document.getElementById(id).textContent", id);

    public async Task ShowsAsync(string id, string text)
    {
        await Page.BringToFrontAsync();
        await Page.WaitForFunctionAsync(
            "(id, text) => document.getElementById(id)?.textContent.includes(text)", new WaitForFunctionOptions { PollingInterval = 20 }, id, text);
    }

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.Empty(faults);
    }
}

internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Browser.Program is null ? "Needs Chromium on the path, or named by FIXPIPE_BROWSER." : null;
}
