using System.Diagnostics;

namespace EdgeBci.Cli.Tests.Lsl;

public sealed class LslRefusalTests
{
    [Fact]
    public void A_stream_that_will_not_do_gets_the_cause_and_the_fix()
    {
        using var lab = new Lab();
        foreach (string name in (string[])["amp", "twin", "twin"])
        {
            lab.Offer(name, ["C3", "Oz"], [0, 0]);
        }

        lab.Offer("rateless", ["C3", "C4"], [0, 0], stated: 0);
        double[] sine = [.. Enumerable.Range(0, 250).SelectMany(n => (double[])[2000 + (10 * Math.Sin(n * Math.Tau / 25)), 0])];
        lab.Offer("live", ["C3", "C4"], sine).StandardInput.WriteLine();
        File.WriteAllText(lab.Folder["limits.json"], """{"impedance": {"max": 50000}}""");
        File.WriteAllBytes(lab.Folder["m.ebm"], SampleModel.Image(["C3", "C4"]));
        (Process Program, int Code, string Message)[] cases =
        [
            (lab.Start("status", "--device", "lsl:x' or name='amp", "--timeout", "1"), 3,
                "No LSL stream is called.*start its program"),
            (Patient("status", "--device", "lsl:rateless"), 2, "'rateless': It states no sample rate.*--input-rate"),
            (Patient("status", "--device", "lsl:amp-cues"), 2, "carries text.*Give the amplifier's stream"),
            (Patient("status", "--device", "lsl:twin"), 3, "2 LSL streams are called 'twin'.*lsl:SOURCE_ID"),
            (Patient("push", lab.Folder["m.ebm"], "--device", "lsl:amp"), 3, "needs C4, and its inputs have C3, Oz.*--channels"),
            (Patient("record", "--device", "sim", "-o", lab.Folder["r.bdf"], "--markers", "lsl:amp"), 2, "not markers"),
            (Patient("check", "--device", "lsl:live", "--limits", lab.Folder["limits.json"]), 1,
                @"C3 +2.0 +7.1 +0.0 +- +good +-\n.*C4 .* off [\s\S]*no self-test[\s\S]*cannot measure it"),
            (lab.Start("devices", "--lsl"), 0, @"lsl:amp +EEG, 2 channels at 250 Hz.*\nlsl:amp-cues +markers"),
            (lab.Start("devices"), 0, @"\A(?![\s\S]*lsl:)[\s\S]*add --lsl"),
        ];
        lab.Library = lab.Folder["absent.so"];
        cases = [.. cases, (lab.Start("monitor", "--device", "sim", "--lsl"), 2, "absent.so. Install it with 'conda install")];

        Assert.All(cases, each =>
        {
            Edgebci run = Lab.Finish(each.Program);
            Assert.Matches(each.Message, run.Output + run.Error);
            Assert.Equal(each.Code, run.ExitCode);
        });

        Process Patient(params string[] arguments) => lab.Start([.. arguments, "--timeout", "60"]);
    }
}
