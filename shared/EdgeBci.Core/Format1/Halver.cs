using System;
using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Format1;

/// <summary>
/// Halves the sample rate after a [1 2 1]/4 filter. A constant offset passes exactly, and nothing can overflow.
/// </summary>
internal sealed class Halver(int channels)
{
    private readonly int[] _output = new int[channels];
    private readonly int[] _older = new int[channels];
    private readonly int[] _middle = new int[channels];

    /// <summary>Starts as if the input had always had these values.</summary>
    public void Prime(int[] input)
    {
        Array.Copy(input, _older, _older.Length);
        Array.Copy(input, _middle, _middle.Length);
    }

    /// <summary>Takes a sample that gives no output.</summary>
    public void Hold(int[] input) => Array.Copy(input, _middle, _middle.Length);

    /// <summary>Takes a sample and gives one, in an array that is used again.</summary>
    public int[] Emit(int[] input)
    {
        int[] older = _older, middle = _middle, output = _output;
        for (int c = output.Length - 1; c >= 0; c--)
        {
            output[c] = (int)((((long)middle[c] << 1) + older[c] + input[c]) >> 2);
        }

        Array.Copy(input, older, older.Length);
        return output;
    }

    public void Transfer(StateCodec codec)
    {
        codec.Ints(_older);
        codec.Ints(_middle);
    }
}
