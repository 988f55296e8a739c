using EdgeBci.Client;
using EdgeBci.Core.Protocol;
using EdgeBci.Reports.Pages;

namespace EdgeBci.Studio.Live;

internal sealed record TestedInput(string Name, bool Passed, double NoiseMicrovolts, double TestWavePercent, double? KiloOhms);

internal sealed record SelfTestView(Message Summary, IReadOnlyList<TestedInput> Inputs)
{
    public static SelfTestView Running { get; } = new(new Message(Tone.Plain, "Testing…", "This takes about four seconds."), []);

    public static SelfTestView Refused(string reason) => new(new Message(Tone.Bad, "The test could not run", reason), []);

    public static SelfTestView Of(SelfTest test, IReadOnlyList<int> inputs, IReadOnlyList<string> names)
    {
        TestedInput[] tested = [.. inputs.Select(input => test.Inputs[input]).Zip(names, (input, name) =>
            new TestedInput(name, input.Passed, input.NoiseMicrovolts, 100 * input.TestSignal, input.Ohms / 1000))];
        string[] failed = [.. tested.Where(input => !input.Passed).Select(input => input.Name)];
        return test.Fault != AmplifierFault.None
            ? Refused(AmplifierFaults.Remedy(test.Fault))
            : new SelfTestView(
                failed.Length == 0
                    ? new Message(
                        Tone.Good, "Passed", $"All {tested.Length} inputs are quiet, and show the test wave at the right height.")
                    : new Message(Tone.Bad, $"Failed on {string.Join(", ", failed)}",
                        "The fault is in the board, not in the electrodes. Check its battery and its wiring."),
                tested);
    }
}
