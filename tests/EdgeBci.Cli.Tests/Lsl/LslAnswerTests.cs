using System.Diagnostics;
using EdgeBci.Cli.Tests.Devices;

namespace EdgeBci.Cli.Tests.Lsl;

public sealed class LslAnswerTests(Format2Models models)
{
    [Fact]
    public void Another_host_s_ask_and_its_answer_go_out_as_markers()
    {
        using var lab = new Lab();
        string address = "unix:" + lab.Folder["sock"];
        using var device = Background.Device(lab.Folder["store"], ["--socket", lab.Folder["sock"]]);
        Edgebci.Json("push", models.Two, "--device", address, "--timeout", "60");
        Process monitor = lab.Start("monitor", "--device", address, "--jsonl", "--lsl-name", "Bob", "--timeout", "60");
        Process reader = lab.Peer("read", "Bob-Markers");
        Assert.Contains("<simulated>true</simulated>", Lab.NextLine(reader.StandardOutput));
        Lab.NextLine(monitor.StandardOutput);

        string answer = (string)Edgebci.Json(
            "ask", "--device", address, "--within", "2", "--confidence", "0.51", "--timeout", "60")["answer"];
        string ending = answer == null ? "\"unsure\"" : "\"answered\"";
        Background.Eventually(() => Lab.NextLine(monitor.StandardOutput).Contains(ending, StringComparison.Ordinal));
        lab.Interrupt(monitor);
        string[] markers = [.. Lab.Finish(reader).Output.TrimEnd().Split('\n').Select(line => line.Split('\t')[2])];
        Assert.Equal(
            ["ask", answer == null ? "unsure" : $"answer/{answer}"],
            markers.Where(marker => marker.Split('/')[0] is not ("state" or "command")));
        Assert.Equal("state/disconnected", markers[^1]);
        TestContext.Current.TestOutputHelper.WriteLine(string.Join(' ', markers));
    }
}
