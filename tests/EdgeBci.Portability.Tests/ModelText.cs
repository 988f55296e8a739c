using System.Text.RegularExpressions;
using EdgeBci.Core;
using EdgeBci.Core.Image;

namespace EdgeBci.Portability.Tests;

/// <summary>The models that the conformance program carries as text.</summary>
internal static partial class ModelText
{
    /// <summary>Asserts that the image loads and passes its known answer. When asked to, it writes it anew.</summary>
    public static void Check(string file, byte[] image, string renewWhen, Func<byte[]> make)
    {
        if (Environment.GetEnvironmentVariable("EDGEBCI_RENEW_CONFORMANCE_MODEL") == renewWhen)
        {
            image = make();
            string path = Path.Combine(Needs.RepositoryRoot, "device", "EdgeBci.Conformance", file);
            string text =
                string.Join("\n        + ", Convert.ToHexString(image).Chunk(112).Select(line => $"\"{new string(line)}\""));
            File.WriteAllText(path, Digits().Replace(File.ReadAllText(path), text));
        }

        Assert.True(
            ModelImage.Load(image, 0, image.Length, out ModelError error) is { } model && KnownAnswerCheck.Run(model).Passed,
            $"Error: {error}. Run this test with EDGEBCI_RENEW_CONFORMANCE_MODEL={renewWhen} to write the model again.");
    }

    [GeneratedRegex("(?<=Digits =\\s+)\"[^;]*")]
    private static partial Regex Digits();
}
