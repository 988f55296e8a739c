using EdgeBci.Client;
using EdgeBci.Recordings.Wording;
using EdgeBci.Reports.Pages;
using EdgeBci.Studio.Cues;
using EdgeBci.Studio.Files;
using EdgeBci.Studio.Live;
using EdgeBci.Training.Starters;
using EdgeBci.Training.Updating;

namespace EdgeBci.Studio.Playing;

/// <param name="Model">The file that is being played with.</param>
/// <param name="Warnings">From making that model.</param>
internal sealed record LessonView(
    string Model, IReadOnlyList<RoundScore> Rounds, IReadOnlyList<string> Warnings, Message? Summary);

/// <summary>
/// Rounds of asks, one after another with no hand to start them. Each round's trials update the model, which the next is played
/// with. It begins on the wearer's last model, or on a starter, and ends when more will not help.
/// </summary>
internal sealed class Lesson : IActivity
{
    private readonly ConnectedHeadset _headset;
    private readonly WorkingFolder _folder;
    private readonly Func<RunPlan, CuedRun> _start;
    private readonly Lock _gate = new();
    private volatile LessonView _view;
    private CuedRun _run;

    public Lesson(ConnectedHeadset headset, Workshop workshop, Func<RunPlan, CuedRun> start)
    {
        (_headset, _folder, _start) = (headset, workshop.Folder, start);
        _view = WearersModel() is { } last ? new(last, [], [], null) : MakeStarter(workshop.Wearer);
        if (_folder.Model(_view.Model).Model.Version == 1)
        {
            throw new InputException($"{_view.Model} is of format 1, which takes no asks. Train it again, or add a wearer.");
        }

        // To push the model that runs would lose what it has adapted to, and the one that is kept for rollback.
        if (headset.Link?.Model?.Checksum != _folder.Model(_view.Model).Checksum)
        {
            headset.Push(_folder, _view.Model);
        }

        _run = start(RunPlan.Round(headset.Model));
        new Thread(Teach) { IsBackground = true }.Start();
    }

    public LessonView View => _view;

    public bool Finished => _view.Summary is not null;

    public void Finish(string? mishap = null) => End(new Message(
        mishap is null ? Tone.Plain : Tone.Caution, "Stopped", $"{mishap} Next time begins on the last model.".Trim()));

    private static string[] Say(IEnumerable<Problem> warnings) => [.. warnings.Select(each => FieldNames.Vocabulary.Say(each))];

    /// <summary>The newest, unless the user went back from it to another of theirs.</summary>
    private string? WearersModel()
    {
        string? newest = _folder.LastModel();
        return newest is not null && _headset.Link is { Model: { } running } link
            && _folder.Model(newest).Checksum == link.PreviousModel
            ? _folder.Listing.Models.FirstOrDefault(file => file.Checksum == running.Checksum)?.Name ?? newest
            : newest;
    }

    private LessonView MakeStarter(string? wearer)
    {
        BoardView board = _headset.View().Board!;
        if (_headset.Link?.Client.Info.Runs(2) == false)
        {
            throw new InputException("This headset runs only format 1, which takes no asks. Calibrate instead.");
        }

        StarterResult starter = Starter.Make(board.Channels, board.Rate, new StarterSettings { Wearer = wearer });
        string path = _folder.NewPath("starter", ".ebm");
        starter.Files.Save(path);
        return new LessonView(Path.GetFileName(path), [], Say(starter.Warnings), null);
    }

    private void End(Message summary)
    {
        lock (_gate)
        {
            _view = _view with { Summary = _view.Summary ?? summary };
            _run.Finish();
        }
    }

    private void Teach()
    {
        try
        {
            while (!Finished)
            {
                _run.Ended.Wait();
                if (_run.Completed)
                {
                    Learn();
                }
                else
                {
                    End(new Message(
                        Tone.Plain, "Stopped in the middle of a round", $"It is not learned from. {_run.View().Summary?.Text}"));
                }
            }
        }
        catch (Exception error)
        {
            // No request waits on this thread, so whatever goes wrong must reach the page this way.
            Finish(error switch
            {
                InputException bad => FieldNames.Vocabulary.Say(bad.Problem),
                DeviceException device => FieldNames.Vocabulary.Say(device.Problem),
                _ => $"The model could not be updated: {error.Message}",
            });
        }
    }

    private void Learn()
    {
        string[] classes = [.. _run.Plan.Classes];
        lock (_gate)
        {
            _view = _view with { Rounds = [.. _view.Rounds, _run.View().Asks!] };
        }

        UpdateResult result = Updater.Update(
            _folder.ModelPath(_view.Model), _folder.Recordings([_run.SavedAs!]), new UpdateSettings(new(classes, classes)));
        string path = _folder.NewPath("model", ".ebm");
        result.Files.Save(path);
        lock (_gate)
        {
            _view = _view with { Model = Path.GetFileName(path), Warnings = Say(result.Warnings) };
            if (Finished)
            {
                return;
            }

            _headset.Push(_folder, _view.Model);
            if (Outlook.After(_view.Rounds, classes.Length) is { } outlook)
            {
                End(outlook);
            }
            else
            {
                _run = _start(RunPlan.Round(_headset.Model));
            }
        }
    }
}
