using System.Diagnostics;
using System.IO.Ports;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Hosting.Cyton;
using EdgeBci.Device.Ports;
using EdgeBci.Simulator;
using EdgeBci.Simulator.Ads1299;
using EdgeBci.Simulator.Cyton;

namespace EdgeBci.Device.Tests.Amplifiers;

/// <summary>The Cyton's reader on a real serial port, which here is one end of a pair of pseudo-terminals.</summary>
public class CytonOverSerialTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Fact]
    public void ItStreamsAndNoticesThatTheDongleHasGone()
    {
        using var folder = new TempFolder();
        string[] ends = [folder["host"], folder["dongle"]];
        using Process socat = Process.Start(Needs.Program("socat"), ends.Select(end => $"pty,raw,echo=0,link={end}"));
        try
        {
            Assert.True(SpinWait.SpinUntil(() => ends.All(File.Exists), Patience));
            using var dongle = new SerialPort(ends[1]);
            dongle.Open();
            using var cyton = CytonAmplifier.Connect(new CytonSerialPort(ends[0]), new ServingClock(dongle));
            cyton.StartOrFail(gain: 8);
            Assert.All(cyton.Read(300), (frame, n) => Assert.Equal(RampSignal.Row(n, 8), frame.Counts.Select(counts => -counts)));

            dongle.Close();
            socat.Kill();
            socat.WaitForExit();
            Assert.True(SpinWait.SpinUntil(
                () => !cyton.TryRead(new Frame(8)) && cyton.Fault == AmplifierFault.BusFailed, Patience));
        }
        finally
        {
            socat.Kill();
        }
    }

    /// <summary>Runs the emulator whenever the reader waits. Its time stands still while the machine is busy elsewhere.</summary>
    private sealed class ServingClock : IClock
    {
        private readonly VirtualClock _clock = new();
        private readonly byte[] _buffer = new byte[4096];
        private readonly SerialPort _dongle;
        private readonly CytonEmulator _board;

        public ServingClock(SerialPort dongle)
        {
            _dongle = dongle;
            _board = new CytonEmulator(new RampSignal(), _clock, SimulatedBoardOptions.Ideal);
        }

        public long Microseconds => _clock.Microseconds;

        public void Delay(int microseconds)
        {
            Thread.Sleep(1 + (microseconds / 1000));
            _clock.Delay(microseconds);
            if (_dongle.IsOpen)
            {
                _board.Write(_dongle.ReadExisting());
                _dongle.Write(_buffer, 0, _board.Read(_buffer));
            }
        }
    }
}
