using System;

namespace EdgeBci.Conformance;

/// <summary>Runs known vectors through the portable code. A platform conforms if it prints what .NET prints.</summary>
internal static class Program
{
    public static void Main()
    {
        var all = new Digest();
        Print("driver", Vectors.Driver(), all);
        Print("model", Vectors.ModelLoad(), all);
        Print("signal path", Vectors.SignalPath(), all);
        Print("adaptation", Vectors.Adaptation(), all);
        Print("protocol", ScriptedHost.Converse(), all);
        Console.WriteLine("checksum " + all.Text);
    }

    private static void Print(string part, Digest digest, Digest all)
    {
        Console.WriteLine($"{part} {digest.Text} over {digest.Bytes} bytes");
        all.Add(digest.Value);
    }
}
