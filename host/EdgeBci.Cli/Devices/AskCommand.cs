using System.CommandLine;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Link.Devices;
using EdgeBci.Models.Images;

namespace EdgeBci.Cli.Devices;

internal static class AskCommand
{
    private const int SettlingMilliseconds = 10_000;
    private const int LookMilliseconds = 50;

    public static Command Create()
    {
        var command = new Command("ask", "Ask the wearer to choose a class now, and print the device's answer.");
        var question =
            new QuestionOptions(command, "--within", $"The longest that it may take. Default: {Question.UsualSeconds}.");
        var device = new DeviceOptions(command);
        return command.Does((parsed, terminal) =>
        {
            Question asked = question.Read(parsed);
            using DeviceClient client = device.Connect(parsed);
            using var interruption = new Interruption();
            string choices = string.Join(" or ", client.ModelToAsk().ClassNames);
            if (client.InProcess() != null)
            {
                Settle(client, interruption.Token);
            }

            terminal.Note($"Now: {choices}?{(client.Info.Simulated ? " The wearer is simulated." : "")}");
            AskResult result = client.Ask(asked, interruption.Token);
            string sureness = $"{100 * result.Confidence:0}% sure after {result.Seconds:0.0} s";
            terminal.Line(
                result.Answer != null ? $"{result.Answer} ({sureness})"
                : result is { Outcome: AskEnding.Unsure, Signal: SignalState.Ok }
                    ? $"No answer. {result.Reason} The best guess is {result.Guess} ({sureness})."
                : $"No answer. {result.Reason}");
            terminal.Result(result.ToJson);
            return ExitCode.Done;
        });
    }

    // A device inside this process has only just booted, and would spend the wearer's time on its filters.
    private static void Settle(DeviceClient client, CancellationToken stop)
    {
        long end = Environment.TickCount64 + SettlingMilliseconds;
        while (client.Status().State == SignalStates.Name(SignalState.Settling) && Environment.TickCount64 < end
            && !stop.WaitHandle.WaitOne(LookMilliseconds))
        {
        }
    }
}
