using EdgeBci.Recordings.Outputs;

namespace EdgeBci.Models.Files;

/// <summary>What training leaves on disk: the model, and its <see cref="SideFile"/>.</summary>
internal sealed record TrainedFiles(byte[] Image, byte[] Memory)
{
    public static OutputFile[] Outputs(string modelPath) =>
        [new(modelPath, OutputKind.Model), new(SideFile.PathBeside(modelPath), OutputKind.Calibration)];

    /// <summary>
    /// Replaces both files or neither. The new side file waits under another name until the model is in place, and
    /// <see cref="SideFile.Read"/> finds it there, so a crash at any moment leaves a model with its own side file.
    /// </summary>
    public void Save(string modelPath)
    {
        OutputFile[] outputs = Outputs(modelPath);
        OutputFile side = outputs[1], waiting = side with { Path = SideFile.Waiting(side.Path) };
        OutputFile.Check([.. outputs, waiting], []);
        if (IsOwed(waiting.Path, modelPath))
        {
            side.Take(waiting.Path);
        }

        waiting.Write(Memory);
        try
        {
            outputs[0].Write(Image);
        }
        catch (InputException)
        {
            File.Delete(waiting.Path);
            throw;
        }

        side.Take(waiting.Path);
    }

    // Whether an earlier save was cut short after it had put its model in place.
    private static bool IsOwed(string waiting, string modelPath)
    {
        try
        {
            return File.Exists(waiting) && SideFile.IsOf(waiting, ModelFile.Read(modelPath));
        }
        catch (InputException)
        {
            return false;
        }
    }
}
