using EdgeBci;

if (args is not [string calibration, string laterDay])
{
    Console.Error.WriteLine("Give two recordings with cues of left and right: a calibration, and a later day.");
    return 2;
}

TrainingResult trained = Trainer.Train([Recording.Open(calibration)]);
Console.WriteLine(trained.Advice);

Recording day = Recording.Open(laterDay);
var runner = new ModelRunner(trained.Model);
foreach (Frame frame in day.FramesFor(trained.Model))
{
    if (runner.Push(frame) is { Command: string command } decision)
    {
        Console.WriteLine($"{decision.Time,7:0.0} s  {command}");
    }
}

Console.WriteLine($"Accuracy on the later day: {trained.Model.Evaluate([day]).Accuracy:0%}");
return 0;
