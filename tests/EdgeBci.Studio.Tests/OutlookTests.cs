using EdgeBci.Studio.Cues;
using EdgeBci.Studio.Playing;

namespace EdgeBci.Studio.Tests;

public class OutlookTests
{
    [Theory]
    [InlineData("go on", 16, 16)]
    [InlineData("Good control", 13, 14, 15)]
    [InlineData("go on", 8, 8, 8, 8, 8)]
    [InlineData("go on", 8, 9, 10, 11, 12, 13)]
    [InlineData("You have levelled off", 12, 11, 12, 12, 12, 11)]
    [InlineData("No control yet", 8, 9, 7, 8, 8, 9)]
    public void It_says_when_more_rounds_will_not_help(string headline, params int[] right)
    {
        RoundScore[] rounds = [.. right.Select(
            count => new RoundScore([.. Enumerable.Range(0, 16).Select(i => i < count ? Shot.Hit : Shot.Wrong)]))];
        Assert.StartsWith(headline, Outlook.After(rounds, 2)?.Headline ?? "go on", StringComparison.Ordinal);
    }
}
