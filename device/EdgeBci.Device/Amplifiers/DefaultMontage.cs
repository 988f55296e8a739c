namespace EdgeBci.Device.Amplifiers;

/// <summary>The electrode on each input until the user says otherwise: the montages of hardware/montage.md.</summary>
internal static class DefaultMontage
{
    public static string[] For(int inputs) => inputs switch
    {
        4 => ["C3", "C4", "CP3", "CP4"],
        6 => ["FC3", "FC4", "C3", "C4", "CP3", "CP4"],
        8 => ["FC3", "FC4", "C3", "Cz", "C4", "CP3", "CPz", "CP4"],
        _ => ["FC3", "FC4", "C3", "Cz", "C4", "CP3", "CPz", "CP4", "C1", "C2", "C5", "C6", "FCz", "Pz", "P3", "P4"],
    };
}
