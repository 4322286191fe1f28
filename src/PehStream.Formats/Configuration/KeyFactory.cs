using System.Text.Json.Nodes;
using PehStream.Formats.Text;

namespace PehStream.Formats.Configuration;

/// <summary>Makes the common kinds of key for one section.</summary>
internal sealed class KeyFactory<T>
    where T : class
{
    public List<SettingKey<T>> Keys { get; } = [];

    public KeyFactory<T> Add(string name, string expected, Func<T, JsonNode> get, Func<T, string, T?> set)
    {
        Keys.Add(new SettingKey<T>(name, expected, get, set));
        return this;
    }

    public KeyFactory<T> Number(string name, double min, double max, Func<T, double> get, Func<T, double, T> set)
    {
        T? SetFromText(T section, string text)
        {
            double? value = Numbers.Parse(text);
            return value >= min && value <= max ? set(section, value.Value) : null;
        }

        string expected = $"a number from {Numbers.Exact(min)} to {Numbers.Exact(max)}";
        return Add(name, expected, section => get(section), SetFromText);
    }

    public KeyFactory<T> Switch(string name, Func<T, bool> get, Func<T, bool, T> set)
    {
        T? SetFromText(T section, string text) => bool.TryParse(text, out bool isOn) ? set(section, isOn) : null;

        return Add(name, "true or false", section => get(section), SetFromText);
    }

    /// <summary>Adds keys that are declared elsewhere.</summary>
    public KeyFactory<T> And(IEnumerable<SettingKey<T>> keys)
    {
        Keys.AddRange(keys);
        return this;
    }

    public KeyFactory<T> Choice<TEnum>(string name, TEnum[] offered, Func<T, TEnum> get, Func<T, TEnum, T> set)
        where TEnum : struct, Enum
    {
        T? SetFromText(T section, string text) => Names.Parse<TEnum>(text) is { } value ? set(section, value) : null;

        string expected = "one of " + string.Join(", ", offered.Select(Names.Of));
        return Add(name, expected, section => Names.Of(get(section)), SetFromText);
    }
}
