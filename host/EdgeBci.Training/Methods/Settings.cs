using System.Globalization;

namespace EdgeBci.Training.Methods;

/// <summary>One candidate: a value for each hyper-parameter of a method, by name.</summary>
internal sealed class Settings(IReadOnlyDictionary<string, string> values)
{
    public static Settings None { get; } = new(new Dictionary<string, string>());

    public IReadOnlyDictionary<string, string> Values => values;

    public Settings With(HyperParameter parameter, string value) =>
        new(new Dictionary<string, string>(values) { [parameter.Name] = value });

    public Settings AtMost(HyperParameter parameter, double most) =>
        Number(parameter) > most ? With(parameter, HyperParameter.Format(most)) : this;

    /// <summary>Equal for two candidates that agree on <paramref name="parameters"/>.</summary>
    public string Key(IEnumerable<HyperParameter> parameters) => string.Join(' ', parameters.Select(Text));

    public string Text(HyperParameter parameter) => values[parameter.Name];

    public double Number(HyperParameter parameter) => double.Parse(Text(parameter), CultureInfo.InvariantCulture);

    public int Count(HyperParameter parameter) => (int)Number(parameter);
}
