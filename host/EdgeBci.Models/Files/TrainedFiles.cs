using EdgeBci.Recordings.Outputs;

namespace EdgeBci.Models.Files;

/// <summary>What training leaves on disk: the model, and beside it the calibration's trials.</summary>
internal sealed record TrainedFiles(byte[] Image, byte[] Memory)
{
    public static Output[] Outputs(string modelPath) =>
        [new(modelPath, OutputKind.Model), new(CalibrationMemory.PathBeside(modelPath), OutputKind.Calibration)];

    public void Save(string modelPath)
    {
        Output[] outputs = Outputs(modelPath);
        Output.Check(outputs, []);
        outputs[0].Write(Image);
        outputs[1].Write(Memory);
    }
}
