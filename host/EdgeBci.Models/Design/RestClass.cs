using EdgeBci.Recordings.Basics;

namespace EdgeBci.Models.Design;

/// <summary>A class that is named as rest is never a command. One movement against rest is a switch.</summary>
internal static class RestClass
{
    /// <summary>The index of the class that is named as rest, if exactly one is.</summary>
    public static int? Of(IReadOnlyList<string> classNames) =>
        classNames.Index().Where(entry => EventCodes.IsRest(entry.Item)).ToArray() is [var only] ? only.Index : null;

    /// <summary>The movement, if the classes are a switch.</summary>
    public static int? OnlyCommand(IReadOnlyList<string> classNames) => classNames.Count == 2 ? 1 - Of(classNames) : null;
}
