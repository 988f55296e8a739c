using EdgeBci.Recordings.Wording;

namespace EdgeBci;

/// <summary>Bad input. The message names the file or setting, the cause and the fix, and is fit to show to a user.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    internal InputException(Phrase cause, Phrase remedy, Exception? inner = null)
        : this(new Problem(cause, remedy), inner)
    {
    }

    internal InputException(Problem problem, Exception? inner = null, Vocabulary? vocabulary = null)
        : this((vocabulary ?? Vocabulary.CommandLine).Say(problem), inner) => Problem = problem;

    /// <summary>The message before it was worded. Pass this on, since the message's own words are one front end's.</summary>
    internal Problem Problem { get; } = message;
}
