using System.Globalization;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Client;

/// <summary>A device's status, in the words that users see.</summary>
internal sealed class DeviceStatus(StatusMessage message, DeviceInfo info)
{
    /// <summary>The counters, and the latest decision.</summary>
    public StatusMessage Raw => message;

    /// <summary>The stored model's checksum.</summary>
    public string? Model => message.Has(Conditions.HasModel) ? Checksum(message.ModelChecksum) : null;

    /// <summary>The model that a rollback returns to.</summary>
    public string? PreviousModel => message.Has(Conditions.HasPreviousModel) ? Checksum(message.PreviousChecksum) : null;

    public bool Armed => message.Has(Conditions.Armed);

    public bool Frozen => message.Has(Conditions.Frozen);

    public double FalseCommandsPerMinute => Math.Round((double)message.FalseCommandBudget / Decision.One, 4);

    /// <summary>The class whose output is on, or <see cref="Decision.NoCommand"/>.</summary>
    public int Output => Enumerable.Range(0, ModelFormat.MaxClasses)
        .FirstOrDefault(output => message.Has((Conditions)((int)Conditions.FirstOutputOn << output)), Decision.NoCommand);

    public AmplifierFault Fault => (AmplifierFault)message.AmplifierFault;

    /// <summary><c>ok</c>, or one word for why the device has no valid score.</summary>
    public string State => message.State switch
    {
        DeviceState.Running => SignalStates.Name(Signal),
        DeviceState.NoModel => "no-model",
        DeviceState.ModelUnusable => "model-unusable",
        DeviceState.NoAmplifier or DeviceState.NoData => AmplifierFaults.Name(Fault),
        DeviceState.Testing => "testing",
        _ => "unknown",
    };

    /// <summary>The cause of <see cref="State"/> and its fix; empty when all is well.</summary>
    public Problem Advice => message.State switch
    {
        DeviceState.Running => SignalAdvice.For(Signal),
        DeviceState.NoModel => new Problem(
            "No model is stored.",
            $"Send one with {Operation.Push}."),
        DeviceState.ModelUnusable when message.ModelProblem == Refusal.None => "The stored model is damaged. Push it again.",
        DeviceState.ModelUnusable =>
            Refusals.Describe(message.ModelProblem, message.ModelProblemDetail, info).After("The stored model cannot run:"),
        DeviceState.NoAmplifier or DeviceState.NoData => AmplifierFaults.Remedy(Fault),
        DeviceState.Testing => "A host is testing the device. Its outputs are off until the test ends.",
        _ => "The device is newer than this program. Update edgebci.",
    };

    /// <summary>What a damaged store has cost, and how to mend it.</summary>
    public IEnumerable<Problem> StoreWarnings()
    {
        if (message.Has(Conditions.SettingsDamaged))
        {
            yield return new Problem(
                "A slot of the store is damaged, so the settings may be older than the last that were set.",
                $"Check the pins and the rest with {Operation.Config}. Setting any of them mends it.");
        }
        else if (message.Has(Conditions.StoreDamaged))
        {
            yield return new Problem(
                "A slot of the store is damaged, so the model may be older than the last that was sent.",
                $"The next {Operation.Push} mends it.");
        }

        if (message.Has(Conditions.DisarmedByDamage) && message.Has(Conditions.StoreDamaged))
        {
            yield return new Problem(
                "The device started disarmed, since its store is damaged.", "Check its model and its pins before you arm it.");
        }
    }

    private SignalState Signal => message.Decision?.State ?? SignalState.Settling;

    public static string Checksum(int checksum) => checksum.ToString("x8", CultureInfo.InvariantCulture);
}
