using System.Globalization;
using System.Reflection;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Cli.Tests;

public sealed class FlagNameTests
{
    [Fact]
    public void Every_setting_is_a_flag_of_some_command()
    {
        string[] flags =
            [.. CommandList.All().SelectMany(command => command.Options).SelectMany(flag => flag.Aliases.Append(flag.Name))];
        Assert.All(Members(typeof(Setting)), setting => Assert.Contains(Vocabulary.Flag(setting), flags));
    }

    [Fact]
    public void Every_operation_is_a_command() => Assert.All(Members(typeof(Operation)), operation =>
        Assert.Contains(operation.ToLowerInvariant(), CommandList.All().Select(command => command.Name)));

    [Fact]
    public void Terms_are_worded_as_they_are_typed_in_any_culture()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        comma.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = comma;
        try
        {
            var error = new InputException(
                $"{Setting.FalsePerMinute.To(0.5)} hit {0.25:0.0#}.",
                $"See {Operation.Inspect} or {Operation.Config.With(Setting.Recorder.To(200))}, and {Setting.InputRate}.");
            Assert.Equal(
                "--false-per-minute 0.5 hit 0.25. See 'edgebci inspect' or 'edgebci config --recorder 200', and --input-rate.",
                error.Message);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static string[] Members(Type type)
    {
        string[] names = [.. type.GetProperties(BindingFlags.Public | BindingFlags.Static).Select(member => member.Name)];
        Assert.NotEmpty(names);
        return names;
    }
}
