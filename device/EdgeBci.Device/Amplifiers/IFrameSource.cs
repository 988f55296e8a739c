using EdgeBci.Core;
using EdgeBci.Core.Protocol;

namespace EdgeBci.Device.Amplifiers;

/// <summary>Whatever gives the device its frames. One thread uses it, and it throws nothing.</summary>
internal interface IFrameSource
{
    /// <summary>The inputs, which is also the size of the frame that <see cref="TryRead"/> fills. It never changes.</summary>
    int Channels { get; }

    /// <summary>Nominal frames a second.</summary>
    int Rate { get; }

    bool IsSimulated { get; }

    /// <summary>Why no frames come. <c>NoData</c> is set after 0.5 s without one and clears if they return.</summary>
    AmplifierFault Fault { get; }

    /// <summary>
    /// Starts sampling, or starts again with other settings or after a fault; false sets <see cref="Fault"/>. It blocks: for up
    /// to a second (a Cyton, several) at first and after a fault, and briefly otherwise. The first frame after a break in
    /// sampling is marked <c>Restart</c>.
    /// </summary>
    /// <param name="gain">One that <see cref="Gains.IsValid"/> accepts.</param>
    /// <param name="used">Bit c: input c has an electrode. The others stay out of the bias drive and get no current.</param>
    bool Start(int gain, long used);

    void Stop();

    /// <summary>Fills the next frame if there is one, without waiting. Each lost frame comes as one marked <c>Gap</c>.</summary>
    bool TryRead(Frame frame);

    /// <summary>Sleeps until a frame may be ready, for this long at most.</summary>
    void Wait(int microseconds);
}
