using EdgeBci.Device.Ports;

namespace EdgeBci.Simulator.Mishaps;

/// <summary>
/// A link that spoils a share of the packets in each direction: it flips a bit, loses bytes, drops one or repeats one.
/// </summary>
internal sealed class LossyLink(ILink inner, double share, int seed) : ILink
{
    private readonly Direction _in = new(share, new Random(seed));
    private readonly Direction _out = new(share, new Random(~seed));
    private readonly byte[] _scratch = new byte[4096];

    public int Spoiled => _in.Spoiled + _out.Spoiled;

    public int Read(byte[] buffer, int offset, int count)
    {
        Drain();
        int read = inner.Read(_scratch, 0, _scratch.Length);
        if (read < 0)
        {
            return read;
        }

        _in.Add(_scratch.AsSpan(0, read));
        count = Math.Min(count, _in.Ready.Count);
        _in.Ready.CopyTo(0, buffer, offset, count);
        _in.Ready.RemoveRange(0, count);
        return count;
    }

    public int Write(byte[] buffer, int offset, int count)
    {
        Drain();
        if (_out.Ready.Count > 0)
        {
            return 0;
        }

        _out.Add(buffer.AsSpan(offset, count));
        Drain();
        return count;
    }

    private void Drain()
    {
        if (_out.Ready.Count > 0)
        {
            _out.Ready.RemoveRange(0, inner.Write([.. _out.Ready], 0, _out.Ready.Count));
        }
    }

    private sealed class Direction(double share, Random random)
    {
        private readonly List<byte> _packet = [];

        public List<byte> Ready { get; } = [];

        public int Spoiled { get; private set; }

        public void Add(ReadOnlySpan<byte> bytes)
        {
            foreach (byte value in bytes)
            {
                _packet.Add(value);
                if (value == 0 && _packet.Count > 1)
                {
                    MaybeSpoil();
                    Ready.AddRange(_packet);
                    _packet.Clear();
                }
            }
        }

        private void MaybeSpoil()
        {
            if (random.NextDouble() >= share)
            {
                return;
            }

            Spoiled++;
            int at = random.Next(_packet.Count);
            switch (random.Next(4))
            {
                case 0:
                    _packet[at] ^= (byte)(1 << random.Next(8));
                    break;
                case 1:
                    _packet.RemoveRange(at, random.Next(1, _packet.Count - at + 1));
                    break;
                case 2:
                    _packet.Clear();
                    break;
                default:
                    Ready.AddRange(_packet);
                    break;
            }
        }
    }
}
