using OxyPlot;

namespace PehStream.Reports.Figures;

/// <summary>
/// Measures text as the widest usual sans-serif font sets it. OxyPlot's own guess is narrower, and clips legends.
/// </summary>
internal sealed class WideFont() : PdfRenderContext(width: 1, height: 1, OxyColors.White)
{
    private const double LetterWidthEm = 0.62;
    private const double LineHeightEm = 1.2;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new((text.Length + 1) * LetterWidthEm * fontSize, LineHeightEm * fontSize);
}
