namespace PehStream.Core.Selection;

/// <summary>A <see cref="DetectionFit"/> or an <see cref="InjectionSet"/>.</summary>
internal interface IRunSensitivity;
