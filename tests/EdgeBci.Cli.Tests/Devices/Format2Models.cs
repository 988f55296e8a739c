using EdgeBci.Models.Files;

[assembly: AssemblyFixture(typeof(EdgeBci.Cli.Tests.Devices.Format2Models))]

namespace EdgeBci.Cli.Tests.Devices;

/// <summary>Models of the simulated wearer as <c>train</c> gives them, each trained when a test first needs it.</summary>
public sealed class Format2Models : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Lazy<string> _two, _four, _switch;

    public Format2Models()
    {
        _two = new(() => Train("two", "left,right", "4"));
        _four = new(() => Train("four", "left,right,hands,feet", "8", "--classes", "left,right,hands,feet"));
        _switch = new(() => Train("switch", "right", "4", "--classes", "rest=,right=right"));
    }

    /// <summary>Left and right.</summary>
    public string Two => _two.Value;

    /// <summary>Left, right, hands and feet.</summary>
    public string Four => _four.Value;

    /// <summary>Rest and right.</summary>
    public string Switch => _switch.Value;

    public static string RecordingOf(string model) => Path.ChangeExtension(model, ".bdf");

    public static byte[] ImageOf(string model) => ModelFile.Read(model).Image;

    public void Dispose() => _folder.Dispose();

    private string Train(string name, string movements, string minutes, params string[] more)
    {
        string model = _folder[$"{name}.ebm"];
        Edgebci.Json("simulate", "-o", RecordingOf(model), "--classes", movements, "--minutes", minutes);
        Assert.Equal(2, (int)Edgebci.Json(["train", RecordingOf(model), "-o", model, .. more])["formatVersion"]);
        return model;
    }
}
