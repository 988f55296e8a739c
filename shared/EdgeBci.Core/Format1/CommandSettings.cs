using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Format1;

/// <summary>How scores become commands. Fractions are Q16. With no thresholds there are no commands.</summary>
internal sealed class CommandSettings : BudgetTable
{
    /// <summary>For a switch, the one class that is a command; otherwise <see cref="Decision.NoCommand"/>.</summary>
    public int OnlyClass = Decision.NoCommand;

    public int RefractoryHops;

    /// <summary>The share of the evidence that each hop replaces.</summary>
    public int Leak;

    /// <summary>What each read-out is multiplied by, and the most that a hop of either can count.</summary>
    public int ScoreGain, TaskGain, InputLimit;

    /// <summary>The false commands a minute that the model was trained for.</summary>
    public int Budget;

    public static CommandSettings? Read(ByteReader reader)
    {
        var settings = new CommandSettings
        {
            OnlyClass = reader.Byte() - 1,
            RefractoryHops = reader.Byte(),
            Leak = reader.UInt16(),
            ScoreGain = reader.Int32(),
            TaskGain = reader.Int32(),
            InputLimit = reader.Int32(),
            Budget = reader.Int32(),
        };
        int rows = reader.Byte();
        settings.Budgets = new int[rows];
        settings.Thresholds = new int[rows];
        bool valid = settings.OnlyClass <= 1 && settings.InputLimit >= 0;
        for (int i = 0; i < rows; i++)
        {
            settings.Budgets[i] = reader.Int32();
            settings.Thresholds[i] = reader.Int32();
            valid &= settings.Budgets[i] > (i == 0 ? 0 : settings.Budgets[i - 1]) && settings.Thresholds[i] > 0;
        }

        return valid ? settings : null;
    }

    protected override int Interpolate(int budget, int above)
    {
        long rise = (long)Thresholds[above - 1] - Thresholds[above];
        return Thresholds[above] + (int)(rise * (Budgets[above] - budget) / (Budgets[above] - Budgets[above - 1]));
    }
}
