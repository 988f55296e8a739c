using System.Diagnostics;
using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Reports.Pages;
using EdgeBci.Studio.Cues;

namespace EdgeBci.Studio.Spelling;

/// <param name="Movements">What chooses each of the two groups or, when scanning, the one on offer.</param>
/// <param name="Offered">Null unless it scans.</param>
/// <param name="Asking">False while the wearer reads the choices.</param>
internal sealed record SpellerView(
    string Word, string Text, IReadOnlyList<string> Groups, IReadOnlyList<string> Movements, int? Offered, bool Asking,
    double LettersPerMinute, string? Note, Message? Summary);

/// <summary>Spells by asks, on a thread of its own: it shows the choices, gives time to read them, and asks.</summary>
internal sealed class Speller : IActivity
{
    private const int LongestWord = 40;

    // Also long enough for the rhythm to recover from the last effort.
    private const double ReadingSeconds = 3;

    private static readonly Question Question = new();

    private readonly DeviceClient _client;
    private readonly ICueClock _clock;
    private readonly string _word;
    private readonly string[] _movements;
    private readonly LetterBoard _board;
    private readonly Lock _gate = new();
    private double _minutes;
    private bool _asking;
    private string? _note;
    private volatile Message? _summary;

    /// <param name="word">One to copy, which ends the spelling once it is there. Blank is free spelling.</param>
    public Speller(DeviceClient client, ICueClock clock, string word)
    {
        _word = word.Trim().ToUpperInvariant().Replace(' ', '_');
        if (_word.Length > LongestWord || _word.Any(letter => !LetterBoard.Letters.Contains(letter, StringComparison.Ordinal)))
        {
            throw new InputException($"The speller has A to Z and the space. Give up to {LongestWord} of those, or no word.");
        }

        ModelFile model = client.ModelToAsk();
        (_client, _clock) = (client, clock);
        _movements = [.. model.ClassNames.Where((_, i) => i != RestClass.Of(model.ClassNames)).Take(2)];
        _board = new LetterBoard(Scanning);
        new Thread(Spell) { IsBackground = true }.Start();
    }

    public bool Finished => _summary is not null;

    private bool Scanning => _movements.Length == 1;

    // When copying, a wrong letter and all that follows it are no progress.
    private double LettersPerMinute => _minutes == 0
        ? 0
        : Math.Round((_word == "" ? _board.Text.Length : _word.AsSpan().CommonPrefixLength(_board.Text)) / _minutes, 1);

    public void Finish(string? mishap = null)
    {
        lock (_gate)
        {
            string text = _board.Text.Replace('_', ' ');
            _summary ??= new Message(
                mishap is null ? Tone.Good : Tone.Caution,
                text == "" ? "Nothing was spelled" : $"Spelled “{text}”",
                FormattableString.Invariant($"{mishap} That is {LettersPerMinute:0.0} letters a minute.").Trim());
        }
    }

    public SpellerView View()
    {
        lock (_gate)
        {
            return new SpellerView(
                _word, _board.Text, _board.Groups, _movements, Scanning ? _board.Offered : null, _asking && !Finished,
                LettersPerMinute, _note, _summary);
        }
    }

    private void Spell()
    {
        try
        {
            while (WaitFor(0) is { } start && WaitFor(start + (ReadingSeconds * _client.Info.Rate)) is not null)
            {
                _asking = true;
                _clock.Begin(new Prompt(RunPhase.Cue, Intended(), Question.Within, 0), Stopwatch.GetTimestamp());
                AskResult result = _client.Ask(Question);
                Take(result, Math.Max(0, (_clock.Now ?? start) - start) / _client.Info.Rate);
            }
        }
        catch (DeviceException error)
        {
            Finish(FieldNames.Vocabulary.Say(error.Problem));
        }
    }

    /// <summary>The sample clock once it has reached a number, or null if the spelling ends first.</summary>
    private double? WaitFor(double sample)
    {
        for (; !Finished; Thread.Sleep(10))
        {
            if (_clock.Now is { } now && now >= sample)
            {
                return now;
            }
        }

        return null;
    }

    /// <summary>What the word calls for. Only a simulated wearer is told it, and the device never is.</summary>
    private string Intended() => _word == "" ? "rest"
        : !Scanning ? _movements[_board.GroupToward(_word)]
        : _board.GroupToward(_word) == _board.Offered ? _movements[0]
        : "rest";

    private void Take(AskResult result, double seconds)
    {
        lock (_gate)
        {
            if (Finished)
            {
                return;
            }

            _clock.Interrupt();
            (_asking, _minutes) = (false, _minutes + (seconds / 60));
            int chosen = Array.IndexOf(_movements, result.Answer);
            bool sound = result.Signal == SignalState.Ok;
            _note = chosen >= 0 || (Scanning && sound) ? null
                : sound ? "That was not clear. Try again."
                : FieldNames.Vocabulary.Say(result.Reason);
            if (chosen >= 0)
            {
                _board.Choose(Scanning ? _board.Offered : chosen);
            }
            else if (Scanning && sound)
            {
                _board.Pass();
            }

            if (_word != "" && _board.Text == _word)
            {
                Finish();
            }
        }
    }
}
