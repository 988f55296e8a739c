using EdgeBci.Recordings;

namespace EdgeBci.Models.Files;

/// <summary>What training leaves on disk: the model, and beside it the calibration's trials.</summary>
internal sealed record TrainedFiles(byte[] Image, byte[] Memory)
{
    public void Save(string modelPath)
    {
        AtomicFile.CheckTarget(CalibrationMemory.PathBeside(modelPath), []);
        AtomicFile.Write(modelPath, Image);
        AtomicFile.Write(CalibrationMemory.PathBeside(modelPath), Memory);
    }
}
