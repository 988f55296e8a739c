namespace EdgeBci.Library.Tests;

/// <summary>Two simulated days of three classes, and the library's model of the first.</summary>
public sealed class ThreeClasses : IDisposable
{
    private readonly TempFolder _folder = new();

    public ThreeClasses()
    {
        string[] wearer = ["simulate", "--classes", "left,right,feet", "--skill", "1.8", "--rate", "125"];
        ToolFiles.Edgebci([.. wearer, "-o", _folder["day1.bdf"], "--minutes", "5"]);
        ToolFiles.Edgebci([.. wearer, "-o", Day2Path, "--minutes", "3", "--day", "2"]);
        (Day1, Day2) = (Recording.Open(_folder["day1.bdf"]), Recording.Open(Day2Path));
        Model = Trainer.Train([Day1], new() { Classes = [("left", "left"), ("right", "right"), ("feet", "feet")] }).Model;
        Model.Save(ModelPath);
    }

    public Recording Day1 { get; }

    public Recording Day2 { get; }

    public Model Model { get; }

    public string ModelPath => _folder["model.ebm"];

    public string Day2Path => _folder["day2.bdf"];

    public void Dispose() => _folder.Dispose();
}
