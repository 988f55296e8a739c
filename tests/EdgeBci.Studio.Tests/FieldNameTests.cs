using System.Net;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Wording;
using EdgeBci.Recordings.Writing;
using EdgeBci.Studio.Serving;

namespace EdgeBci.Studio.Tests;

public sealed class FieldNameTests
{
    [Fact]
    public void Every_label_is_on_the_page()
    {
        string page = File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "host", "EdgeBci.Studio", "Web", "index.html"));
        Assert.All(FieldNames.Labels.Values, label => Assert.Matches($"<label[^>]*>{label} <", page));
    }

    [Fact]
    public void A_setting_with_no_field_is_said_to_be_on_the_command_line() => Assert.Equal(
        "It is loud. Give --unit, or use “Channels” in step 4 (Train). Only the command line has --unit.",
        FieldNames.Vocabulary.Say(
            new Problem("It is loud.", $"Give {Setting.Unit}, or use {Setting.Channels} in {Operation.Train}.")));

    [Fact]
    public async Task A_refusal_names_the_field_and_leaves_the_users_text_alone()
    {
        using var folder = new TempFolder();
        int[] counts = [.. Enumerable.Range(0, 1000).Select(i => i * 37 % 1000)];
        BdfExport.Write(
            Recording.FromCounts("run", 250, ["C3", "C4"], [counts, counts], [new(1, 1, "--classes"), new(2, 1, "{Channels}")]),
            folder["run.bdf"]);
        using var server = new StudioServer(new StudioOptions(folder.Path) { Port = 0 });
        using var page = new StudioClient(server.Url);

        (HttpStatusCode status, string message) = await page.TryPost("train", new { files = (string[])["run.bdf"] });

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Matches(@"Codes present: .*--classes.*\{Channels\}", message);
        Assert.EndsWith("as in “Event codes” set to left=CODE,right=CODE.", message, StringComparison.Ordinal);
    }
}
