using EdgeBci.Models.Files;

namespace EdgeBci;

/// <summary>What a device is doing at one moment.</summary>
public sealed class DeviceStatus
{
    internal DeviceStatus(Client.DeviceStatus status, ModelFile? model)
    {
        (State, Armed, Frozen) = (status.State, status.Armed, status.Frozen);
        Advice = PropertyNames.Usual.Say(status.Advice);
        Model = model is null ? null : new Model(model);
    }

    /// <summary><c>ok</c>, or one word for why there is no valid score, as <c>edgebci status</c> gives it.</summary>
    public string State { get; }

    /// <summary>The cause of <see cref="State"/> and its fix, fit to show to a user. Empty when all is well.</summary>
    public string Advice { get; }

    /// <summary>The model that it holds, or null if it has none that can be read.</summary>
    public Model? Model { get; }

    /// <summary>Whether commands reach its output pins.</summary>
    public bool Armed { get; }

    /// <summary>Whether its adaptation is frozen.</summary>
    public bool Frozen { get; }
}
