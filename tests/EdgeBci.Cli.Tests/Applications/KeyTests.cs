using System.Text.RegularExpressions;
using EdgeBci.Cli.Keys;
using EdgeBci.Cli.Tests.Devices;
using EdgeBci.Client.Watching;
using EdgeBci.Core;
using EdgeBci.Models.Files;

namespace EdgeBci.Cli.Tests.Applications;

/// <summary>No test here may reach a real keyboard: keys go to a list, or to a display of the test's own.</summary>
public sealed class KeyTests(Format2Models models)
{
    private const string Map = "left=Left, Right=space";
    private static readonly ModelFile Model = ModelFile.From(SampleModel.Image(format: 2));

    [Theory]
    [InlineData("", "not CLASS=KEY")]
    [InlineData("left", "not CLASS=KEY")]
    [InlineData("left=A,", "not CLASS=KEY")]
    [InlineData("left=A=B", "not CLASS=KEY")]
    [InlineData("left=Banana", "no key")]
    [InlineData("left=A,LEFT=B", "twice")]
    [InlineData("feet=A", "no command 'feet'. Use left.")]
    [InlineData("rest=A", "no command 'rest'")]
    public void A_map_that_cannot_work_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => new KeyMap(text).Check(["rest", "left"])).Message);

    [Fact]
    public void No_two_keys_share_a_number() => Assert.All(
        (Func<Key, int>[])[key => key.Keysym, key => key.VirtualKey, key => key.Quartz, key => key.Evdev],
        number => Assert.Distinct(Key.All.Select(number)));

    [Fact]
    public void A_held_key_is_let_go_for_another_for_a_bad_state_in_silence_and_at_the_end()
    {
        var desk = new Desk();
        using (var presser = new KeyPresser(desk, new KeyMap(Map), KeyTrigger.Held, desk))
        {
            presser.Take(Says(held: 0));
            presser.Take(Says(held: 0));
            presser.Take(Says(held: 1));
            presser.Take(Says(held: 1) with { State = "railed" });
            Assert.Equal(["+Left", "-Left", "+Space", "-Space"], desk.Strokes);
            presser.Take(Says(held: 0));
            desk.Elapse();
            Assert.Equal(["+Left", "-Left"], desk.Strokes[4..]);
            presser.Take(Says(held: 1));
        }

        Assert.Equal(["+Space", "-Space"], desk.Strokes[6..]);
    }

    [Theory]
    [InlineData(false, "Left")]
    [InlineData(true, "Space")]
    public void Each_command_or_else_each_answer_is_one_press(bool answers, string key)
    {
        var desk = new Desk();
        using var presser = new KeyPresser(desk, new KeyMap(Map), answers ? KeyTrigger.Answer : KeyTrigger.Command, desk);
        presser.Take(Says(held: 0, command: 0, answer: 1));
        presser.Take(Says(held: 0, command: 0, answer: 1));
        desk.Elapse();
        presser.Take(Says(held: 0));
        Assert.Equal([$"+{key}", $"-{key}", $"+{key}", $"-{key}"], desk.Strokes);
    }

    [Fact]
    public async Task A_window_gets_the_keys_and_none_stays_down_when_the_device_is_killed()
    {
        using var screen = new Background(
            Needs.Program("Xvfb"), ["-displayfd", "1", "-screen", "0", "100x100x24", "-nolisten", "tcp", "-noreset", "-r"]);
        (string, string) display = ("DISPLAY", $":{int.Parse(screen.Process.StandardOutput.ReadLine(), provider: null)}");
        using var window = new Background(
            "stdbuf",
            ["-oL", Needs.Program("xev"), "-geometry", "100x100+0+0", "-event", "keyboard", "-event", "structure"],
            display);
        using var patience = new CancellationTokenSource(2 * Background.Patience);
        async Task<string> Next(string pattern)
        {
            Match match;
            while (!(match = Regex.Match(await window.Process.StandardOutput.ReadLineAsync(patience.Token), pattern)).Success)
            {
            }

            return match.Groups[1].Value;
        }

        async Task<string> Stroke() => $"{await Next("^Key(Press|Release) ")} {await Next(@"keysym \w+, (\w+)\)")}";

        await Next("^MapNotify");
        using var served = new ServedDevice(models);
        served.Boot();
        Edgebci.Json(["config", "--false-per-minute", "8", .. served.Address]);
        using var monitor =
            new Background(ServedDevice.Tool, ["monitor", "--json", "--keys", Map, "--hold-keys", .. served.Address], display);
        HashSet<string> seen = [];
        while (seen.Count < 4)
        {
            seen.Add(await Stroke());
        }

        Assert.Equal(["Press Left", "Press space", "Release Left", "Release space"], seen.Order(StringComparer.Ordinal));
        Assert.StartsWith("Press", await Stroke());
        served.Kill();
        Assert.Equal(3, monitor.Finish().ExitCode);

        // A last key of the test's own comes after all of the monitor's.
        using var last = new Background(Needs.Program("xdotool"), ["key", "z"], display);
        List<string> rest = [];
        while (rest is not [.., "Press z"])
        {
            rest.Add(await Stroke());
        }

        Assert.Matches("^Release (Left|space)$", rest.SkipLast(1).LastOrDefault());
    }

    private static Reading Says(int held, int command = Decision.NoCommand, int answer = Decision.NoCommand) => new(
        0,
        "ok",
        "",
        Armed: false,
        new Decision(1, format: 2)
        {
            Held = held,
            Command = command,
            Guess = answer,
            Ask = answer < 0 ? AskState.None : AskState.Answered,
        },
        Model);

    /// <summary>A keyboard that lists its strokes, and a clock whose one timer runs out when told to.</summary>
    private sealed class Desk : TimeProvider, IKeyboard, ITimer
    {
        private TimerCallback _expire;
        private bool _running;

        public List<string> Strokes { get; } = [];

        public bool Send(Key key, bool down)
        {
            Strokes.Add((down ? "+" : "-") + key.Name);
            return true;
        }

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            _expire = callback;
            return this;
        }

        public bool Change(TimeSpan dueTime, TimeSpan period) => _running = dueTime != Timeout.InfiniteTimeSpan;

        public void Elapse()
        {
            Assert.True(_running);
            _running = false;
            _expire(null);
        }

        public void Dispose()
        {
        }

        public ValueTask DisposeAsync() => default;
    }
}
