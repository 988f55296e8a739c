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
var prompts = new Queue<Marker>(day.Markers);
foreach ((int sample, Frame frame) in day.FramesFor(trained.Model).Index())
{
    // A game would ask as it shows a prompt. Here the recording's cues stand in for that.
    if (prompts.Count > 0 && prompts.Peek().Onset * trained.Model.Rate <= sample)
    {
        Console.WriteLine($"{sample / trained.Model.Rate,7:0.0} s  think: {prompts.Dequeue().Code}");
        runner.Ask(within: 4);
    }

    Decision? decision = runner.Push(frame);
    if (decision is { Answer: Answer answer, Time: double answered })
    {
        Console.WriteLine($"{answered,7:0.0} s  answer: {answer.Class ?? "cannot tell"}");
    }

    if (decision is { Command: string command, Time: double time })
    {
        Console.WriteLine($"{time,7:0.0} s  command: {command}");
    }
}

Console.WriteLine($"Accuracy on the later day: {trained.Model.Evaluate([day]).Accuracy:0%}");
return 0;
