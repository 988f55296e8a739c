using System.Device.Gpio;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Linux.Boards;
using EdgeBci.Device.Loop;
using EdgeBci.Link.Capture;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Playing;
using EdgeBci.Recordings.Studies;
using EdgeBci.Simulator.Headsets;
using EdgeBci.Simulator.Mishaps;
using EdgeBci.Training;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Device.Tests.Boards;

/// <summary>
/// Real EEG as electrode voltages, through the simulated chip, the Linux adapters, the driver and the loop, to a pin.
/// </summary>
public class ElectrodeToDecisionTests
{
    private const int Rate = 250;

    [Theory]
    [InlineData("pieeg8", "physionet-8.json", "S007")]
    [InlineData("pieeg16", "cyton-days.json", "day 1 to day 2")]
    public void TheDeviceGivesTheHostsDecisions(string profile, string studyFile, string pairName)
    {
        var study = Study.Read(Needs.Data(studyFile));
        StudyPair pair = study.Pairs.First(each => each.Name.StartsWith(pairName, StringComparison.Ordinal));
        var settings = new TrainingSettings { Method = "csp", Rate = Rate, Classes = study.Classes, Channels = study.Channels };
        var model = ModelFile.From(Trainer.Train([.. pair.Train.Take(2).Select(path => Recording.Open(path))], settings).Image);
        var recording = Recording.Open(pair.Test[0]);
        Playback Play() => new(recording, recording.Select(model.Channels), Rate);

        using var pi = new FakePi(new PlaybackSignal(Play(), model.Channels));
        using Board board = pi.Open(profile);
        DeviceLoop loop = Boot(board, model);
        Headset headset = loop.Headset;
        var host = Runtime.For(model.Model);
        (int valid, int commands) = (0, 0);
        for (Playback playback = Play(); playback.Next();)
        {
            while (headset.Sampler.Samples < playback.Position && headset.State == DeviceState.Running)
            {
                loop.Poll();
            }

            if (host.Push(playback.Frame))
            {
                Assert.Null(DecisionDifference.Of(host.Decision, headset.Classifier.Latest));
                valid += host.Decision.State == SignalState.Ok ? 1 : 0;
                commands += host.Decision.Command != Decision.NoCommand ? 1 : 0;
                Assert.True(host.Decision.Command == Decision.NoCommand
                    || pi.Gpio.Levels[5 + host.Decision.Command] == PinValue.High);
            }
        }

        TestContext.Current.TestOutputHelper.WriteLine($"{host.Samples} frames, {valid} valid decisions, {commands} commands");
        Assert.True(valid > 3 * recording.Seconds && commands > 0);
        Assert.Equal(0, headset.Sampler.Missed);
        Assert.Empty(pi.Chips.Violations);
    }

    private static DeviceLoop Boot(Board board, ModelFile model)
    {
        SimulatedFlash flash = StoredModel.Flash(model.Image);
        var loop = new DeviceLoop(new DeviceParts(board.Name, [.. model.Channels], board.Amplifier, board.Clock, flash)
        {
            Led = board.Led,
            Buzzer = board.Buzzer,
            Button = board.Button,
            OpenOutput = board.OpenOutput,
        });
        Headset headset = loop.Headset;
        (headset.Settings.Pins[0], headset.Settings.Pins[1]) = (5, 6);
        headset.Apply(headset.Settings);
        headset.Arm(true);
        return loop;
    }
}
