using EdgeBci.Core;
using EdgeBci.Core.Protocol;

namespace EdgeBci.Device.Loop;

/// <summary>
/// Shares the runtime's one ask among the hosts and the pacer. Each ask has a number, under which its outcome is kept, so nobody
/// is handed another's answer. The runtime counts frames, so the desk ends by the clock an ask whose frames do not come.
/// </summary>
internal sealed class AskDesk(Classifier classifier)
{
    /// <summary>A field, because it is read on every tick.</summary>
    public bool IsOpen;

    private const int Kept = 16;

    // For the hop in which the time runs out, and for a source that delivers its frames in bursts.
    private const int GraceMicroseconds = 2_000_000;

    private readonly AskReport[] _reports = NewReports();
    private Runtime? _asked;
    private long _firstSample;
    private long _start;
    private long _deadline;

    /// <summary>The number of the latest ask. They count from 1.</summary>
    public int Latest { get; private set; }

    private AskReport Current => _reports[Latest & (Kept - 1)];

    /// <summary>Opens an ask, in place of any that is open. False if the model cannot take it.</summary>
    /// <param name="value">An <see cref="AskValue"/>. One that cancels is an ask that ends at once.</param>
    public bool Open(int value, long now)
    {
        if (!classifier.Control(ControlKind.Ask, value))
        {
            return false;
        }

        End(AskEnding.Interrupted, now);
        Latest++;
        _asked = classifier.Runtime!;
        _firstSample = _asked.Samples;
        _start = now;
        _deadline = now + (AskValue.Milliseconds(value) * 1000) + GraceMicroseconds;
        IsOpen = value != AskValue.Cancel;

        AskReport report = Current;
        report.Outcome = IsOpen ? AskEnding.Open : AskEnding.Interrupted;
        report.ModelChecksum = _asked.Model.Checksum;
        report.Guess = Decision.NoCommand;
        report.Confidence = report.Milliseconds = 0;
        report.Signal = SignalState.Ok;
        return true;
    }

    /// <summary>Ends this ask, if it is the one that is open.</summary>
    public void Withdraw(int number, long now)
    {
        if (IsOpen && number == Latest)
        {
            Abandon(AskEnding.Interrupted, now);
        }
    }

    /// <summary>An ask that is too old to be remembered counts as interrupted.</summary>
    public AskReport Report(int number) => Latest - number is >= 0 and < Kept ? _reports[number & (Kept - 1)] : new AskReport();

    /// <summary>Takes each decision. True if it answers the open ask.</summary>
    public bool Follow(Decision decision)
    {
        if (!IsOpen || classifier.Runtime != _asked || decision.Ask == AskState.None
            || decision.Sample - decision.AskFrames < _firstSample)
        {
            return false;
        }

        AskReport report = Current;
        report.Outcome = (AskEnding)decision.Ask;
        report.Guess = decision.Guess;
        report.Confidence = decision.Confidence;
        report.Milliseconds = (int)(decision.AskFrames * 1_000_000L / _asked!.Model.RateMilliHz);
        report.Signal = decision.State;
        IsOpen = decision.Ask == AskState.Open;
        return decision.Ask == AskState.Answered;
    }

    /// <summary>Called while an ask is open.</summary>
    public void Tick(bool running, long now)
    {
        if (classifier.Runtime != _asked)
        {
            End(AskEnding.Interrupted, now);
        }
        else if (!running || now >= _deadline)
        {
            Abandon(AskEnding.NoSignal, now);
        }
    }

    private static AskReport[] NewReports()
    {
        var reports = new AskReport[Kept];
        for (int i = 0; i < Kept; i++)
        {
            reports[i] = new AskReport();
        }

        return reports;
    }

    // The runtime is told too, or it would answer when the frames return.
    private void Abandon(AskEnding outcome, long now)
    {
        classifier.Control(ControlKind.Ask, AskValue.Cancel);
        End(outcome, now);
    }

    private void End(AskEnding outcome, long now)
    {
        if (IsOpen)
        {
            IsOpen = false;
            Current.Outcome = outcome;
            Current.Milliseconds = (int)((now - _start) / 1000);
        }
    }
}
