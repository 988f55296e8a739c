using EdgeBci.Recordings.Outputs;

namespace EdgeBci.Models.Files;

/// <summary>What training leaves on disk: the model, and its <see cref="SideFile"/>.</summary>
internal sealed record TrainedFiles(byte[] Image, byte[] Memory)
{
    public static OutputFile[] Outputs(string modelPath) =>
        [new(modelPath, OutputKind.Model), new(SideFile.PathBeside(modelPath), OutputKind.Calibration)];

    public void Save(string modelPath)
    {
        OutputFile[] outputs = Outputs(modelPath);
        OutputFile.Check(outputs, []);
        outputs[0].Write(Image);
        outputs[1].Write(Memory);
    }
}
