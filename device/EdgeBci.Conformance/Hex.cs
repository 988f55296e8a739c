namespace EdgeBci.Conformance;

/// <summary>Bytes from capital hexadecimal digits.</summary>
internal static class Hex
{
    public static byte[] Bytes(string text)
    {
        byte[] bytes = new byte[text.Length / 2];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)((Digit(text[2 * i]) << 4) | Digit(text[(2 * i) + 1]));
        }

        return bytes;
    }

    private static int Digit(int letter) => letter <= '9' ? letter - '0' : letter - 'A' + 10;
}
