namespace PehStream.Inference;

internal enum FitMethod
{
    Counts,
    Peh,
    Combined,
    Records,
    Mixture,
}
