using System.Text;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Outputs;

namespace EdgeBci.Reports.Pages;

/// <summary>One self-contained HTML file: no script, and nothing to fetch.</summary>
internal sealed class ReportPage(string title, string subtitle)
{
    private readonly List<Html> _opening = [];
    private readonly List<(string Heading, Html Body)> _sections = [];

    /// <summary>The colours, type and notices that the reports share with the studio.</summary>
    public static string Theme { get; } = Stylesheet("theme.css");

    /// <summary>The verdict and headline figures. The studio shows its own, and hides these.</summary>
    public ReportPage Summary(params IEnumerable<Html> blocks) => Open(Html.Of($"<div class='summary'>{blocks}</div>"));

    /// <summary>Adds to what stands above the first section.</summary>
    public ReportPage Open(params IEnumerable<Html> blocks)
    {
        _opening.AddRange(blocks);
        return this;
    }

    /// <summary>A section with nothing in it is left out.</summary>
    public ReportPage Section(string heading, params IEnumerable<Html> blocks)
    {
        if (Html.Join(blocks) is { Markup.Length: > 0 } body)
        {
            _sections.Add((heading, body));
        }

        return this;
    }

    public void Save(string path) => new OutputFile(path, OutputKind.Report).Write(Encoding.UTF8.GetBytes(ToString()));

    public override string ToString() => Html.Of($"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
        <title>{title} · EdgeBci</title>
        <style>{new Html(Theme + Stylesheet("report.css"))}</style>
        </head>
        <body>
        <main>
        <header><p class="eyebrow">EdgeBci</p><h1>{title}</h1><p class="muted">{subtitle}</p></header>
        {_opening}
        <nav aria-label="Sections">{_sections.Select((section, i) => Html.Of($"<a href='#s{i}'>{section.Heading}</a>"))}</nav>
        {_sections.Select((section, i) => Html.Of($"<section id='s{i}'><h2>{section.Heading}</h2>{section.Body}</section>\n"))}
        </main>
        </body>
        </html>

        """).Markup;

    private static string Stylesheet(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
