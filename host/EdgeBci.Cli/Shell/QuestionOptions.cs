using System.CommandLine;
using EdgeBci.Models.Images;

namespace EdgeBci.Cli.Shell;

/// <summary>The time and the confidence of an ask. Make one for each command.</summary>
internal sealed class QuestionOptions
{
    private readonly Option<string> _seconds;
    private readonly Option<string> _confidence = Flags.Text(
        "--confidence", "P", "How sure the device must be before it answers. Default: the model's own, usually 0.9.");

    public QuestionOptions(Command command, string flag, string description)
    {
        command.Add(_seconds = Flags.Text(flag, "SECONDS", description));
        command.Add(_confidence);
    }

    public static double? Seconds(string? text, string flag) =>
        Flags.Number(text, flag, Question.LeastSeconds, Question.MostSeconds);

    public static double? Confidence(string? text, string flag) =>
        Flags.Number(text, flag, Question.LeastConfidence, Question.MostConfidence);

    public Question Read(ParseResult parsed) => new(
        Seconds(parsed.GetValue(_seconds), _seconds.Name) ?? Question.UsualSeconds,
        Confidence(parsed.GetValue(_confidence), _confidence.Name));

    /// <summary>For a command that asks only when it is given a time.</summary>
    public Question? ReadIfGiven(ParseResult parsed) =>
        parsed.GetValue(_seconds) != null ? Read(parsed)
        : parsed.GetValue(_confidence) == null ? null
        : throw new InputException($"{_confidence.Name} is for asks. Add {_seconds.Name} SECONDS.");
}
