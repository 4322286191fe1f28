namespace PehStream.Live.Metrics;

/// <summary>The value of one series of a metric, with the values of its labels in the order of their names.</summary>
internal readonly record struct MetricValue(string[] Labels, double Value);
