using System.Globalization;
using EdgeBci.Core;
using EdgeBci.Models.Files;
using EdgeBci.Recordings.Writing;

namespace EdgeBci.Training.Evaluation;

/// <summary>Decisions as CSV: a header, and a row each. Only format 2 has the classes' probabilities.</summary>
internal static class DecisionTable
{
    public static void Write(Stream stream, ModelFile model, IEnumerable<DecisionRow> rows)
    {
        const double One = Decision.One;
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        string[] commands = ["", .. model.ClassNames.Select(CsvText.Escape)];
        string[] probabilities =
            model.Model.Version == 1 ? [] : [.. model.ClassNames.Select(name => CsvText.Escape($"p_{name}"))];
        writer.WriteLine(string.Join(',', ["time,score,state,command,task,evidence,drift,electrodes", .. probabilities]));
        foreach (DecisionRow row in rows)
        {
            string bad = row.BadChannels == 0 ? "" : CsvText.Escape(string.Join(' ', model.ChannelsIn(row.BadChannels)));
            writer.Write(string.Create(CultureInfo.InvariantCulture,
                $"{row.Time:0.0#####},{row.Score / One:0.0#####},{SignalStates.Name(row.State)},{commands[row.Command + 1]},"
                + $"{row.TaskScore / One:0.0#####},{row.Evidence / One:0.0##},{row.Drift / One:0.0##},{bad}"));
            for (int k = 0; k < probabilities.Length; k++)
            {
                writer.Write(string.Create(CultureInfo.InvariantCulture, $",{row.Probabilities[k] / One:0.0####}"));
            }

            writer.WriteLine();
        }
    }
}
