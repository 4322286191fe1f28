using System.Net;
using System.Text;
using PehStream.Formats.Runs;
using PehStream.Formats.Storage;
using PehStream.Reports.Figures;
using PehStream.Reports.Text;

namespace PehStream.Reports.Pages;

/// <summary>
/// One self-contained page. Every text that goes in is encoded, and the page allows itself no script and no request.
/// </summary>
internal sealed class HtmlReport(string title)
{
    private readonly StringBuilder _body = new();
    private readonly List<(string Name, string Svg)> _figures = [];

    /// <summary>A target that is not an HTML file is a folder.</summary>
    public static string PathFor(string target, string fileName) =>
        !Directory.Exists(target) && Path.GetExtension(target).ToLowerInvariant() is ".html" or ".htm"
            ? target
            : Path.Combine(target, fileName);

    public HtmlReport Heading(string text) => Add(Element("h2", text));

    public HtmlReport Paragraphs(params IEnumerable<string> texts) =>
        Add(string.Concat(texts.Select(text => Element("p", text))));

    public HtmlReport Warnings(IEnumerable<string> texts) => Add(string.Concat(texts.Select(text => Element("aside", text))));

    /// <summary>A table without rows is left out.</summary>
    public HtmlReport Table(string caption, Grid grid)
    {
        static string Row(string tag, string[] cells) => $"<tr>{string.Concat(cells.Select(cell => Element(tag, cell)))}</tr>\n";
        string rows = string.Concat(grid.Rows.Select(row => Row("td", row)));
        return rows.Length == 0
            ? this
            : Add($"<div class=\"table\"><table>{Element("caption", caption)}{Row("th", grid.Header)}{rows}</table></div>");
    }

    public HtmlReport Figures(params IEnumerable<Figure> figures)
    {
        foreach (Figure figure in figures)
        {
            _figures.Add((figure.Name, figure.ToSvg()));
            Add($"<figure>{_figures[^1].Svg}{Element("figcaption", figure.Caption)}</figure>");
        }

        return this;
    }

    /// <summary>Writes the page, and each figure into a folder beside it. Returns the page's path.</summary>
    public async Task<string> SaveAsync(string path)
    {
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        await OutputFile.WriteTextAsync(
            path,
            $"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            {Element("title", title)}
            <style>{await style.ReadToEndAsync()}</style>
            {Element("h1", title)}
            {_body}
            {Element(
                "footer",
                $"PehStream {RunDescription.CurrentProductVersion}, after Howell, Coward, Burman and Blair (2007), "
                    + "arXiv:astro-ph/0702468."
            )}
            </html>

            """);
        foreach ((string name, string svg) in _figures)
        {
            await OutputFile.WriteTextAsync(Path.Combine($"{Path.ChangeExtension(path, null)}-figures", $"{name}.svg"), svg);
        }

        return path;
    }

    private static string Element(string tag, string text) => $"<{tag}>{WebUtility.HtmlEncode(text)}</{tag}>";

    private HtmlReport Add(string html)
    {
        _body.Append(html).Append('\n');
        return this;
    }
}
