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
    public static string PathFor(string target, string fileName)
    {
        bool hasHtmlExtension = Path.GetExtension(target).ToLowerInvariant() is ".html" or ".htm";
        return hasHtmlExtension && !Directory.Exists(target) ? target : Path.Combine(target, fileName);
    }

    public HtmlReport Heading(string text) => Add(Element("h2", text));

    public HtmlReport Subheading(string text) => Add(Element("h3", text));

    /// <summary>The page's main result. It has the colour of a warning unless it is clean.</summary>
    public HtmlReport Lead(string text, bool isClean) =>
        Add($"<header class=\"{(isClean ? "clean" : "doubted")}\">{Element("p", text)}</header>");

    public HtmlReport Paragraphs(params IEnumerable<string> texts) => Add(Elements("p", texts));

    public HtmlReport Warnings(IEnumerable<string> texts) => Add(Elements("aside", texts));

    /// <summary>A table without rows is left out.</summary>
    public HtmlReport Table(string caption, Grid grid)
    {
        string rows = string.Concat(grid.Rows.Select(row => Row("td", row)));
        if (rows.Length == 0)
        {
            return this;
        }

        return Add($"<div class=\"table\"><table>{Element("caption", caption)}{Row("th", grid.Header)}{rows}</table></div>");
    }

    public HtmlReport Figures(params IEnumerable<Figure> figures)
    {
        foreach (Figure figure in figures)
        {
            string svg = figure.ToSvg();
            _figures.Add((figure.Name, svg));
            Add($"<figure>{svg}{figure.ToNarrowSvg()}{Element("figcaption", figure.Caption)}</figure>");
        }

        return this;
    }

    /// <summary>Stacks of figures, side by side as far as there is room.</summary>
    public HtmlReport Columns(IEnumerable<Figure[]> columns)
    {
        Add("<div class=\"columns\">");
        foreach (Figure[] column in columns)
        {
            Add("<div>").Figures(column).Add("</div>");
        }

        return Add("</div>");
    }

    /// <summary>Figures under a heading, which is left out if there are none.</summary>
    public HtmlReport Section(string heading, IReadOnlyList<Figure> figures) =>
        figures.Count == 0 ? this : Heading(heading).Figures(figures);

    /// <summary>Writes the page, and each figure into a folder beside it. Returns the page's path.</summary>
    public async Task<string> SaveAsync(string path)
    {
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        string css = await style.ReadToEndAsync();
        await OutputFile.WriteTextAsync(path, ToHtml(css));

        string figureFolder = $"{Path.ChangeExtension(path, null)}-figures";
        foreach ((string name, string svg) in _figures)
        {
            await OutputFile.WriteTextAsync(Path.Combine(figureFolder, $"{name}.svg"), svg);
        }

        return path;
    }

    private static string Element(string tag, string text) => $"<{tag}>{WebUtility.HtmlEncode(text)}</{tag}>";

    private static string Elements(string tag, IEnumerable<string> texts) =>
        string.Concat(texts.Select(text => Element(tag, text)));

    private static string Row(string cellTag, string[] cells) => $"<tr>{Elements(cellTag, cells)}</tr>\n";

    private string ToHtml(string css)
    {
        string footer = $"PehStream {RunDescription.CurrentProductVersion}, after Howell, Coward, Burman and Blair (2007), "
            + "arXiv:astro-ph/0702468.";
        return $"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            {Element("title", title)}
            <style>{css}</style>
            {Element("h1", title)}
            {_body}
            {Element("footer", footer)}
            </html>

            """;
    }

    private HtmlReport Add(string html)
    {
        _body.Append(html).Append('\n');
        return this;
    }
}
