namespace EdgeBci.Device.Ports;

/// <summary>Time that only runs forward.</summary>
internal interface IClock
{
    /// <summary>Since some fixed moment.</summary>
    long Microseconds { get; }

    /// <summary>Returns after at least this long.</summary>
    void Delay(int microseconds);
}
