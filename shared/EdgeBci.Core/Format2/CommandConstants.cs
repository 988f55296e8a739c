using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>How a model's scores become commands. Fractions are Q16. With no thresholds there are no commands.</summary>
internal sealed class CommandConstants : BudgetTable
{
    public int RefractoryHops, DwellHops;

    /// <summary>The lead of a class, and the task score, at which a hop counts in full.</summary>
    public int LeadLimit = Fixed.OneQ16, TaskLimit = Fixed.OneQ16;

    /// <summary>What a full hop of each adds to the evidence.</summary>
    public int LeadWeight, TaskWeight;

    /// <summary>The false commands a minute of rest that the model was trained for.</summary>
    public int Budget;

    public bool Read(ByteReader reader)
    {
        const int Most = Format2Layout.MaxWeight;
        bool valid = true;
        RefractoryHops = reader.Byte();
        DwellHops = reader.Byte();
        LeadLimit = Format2Layout.Read(reader, 1, Most, ref valid);
        TaskLimit = Format2Layout.Read(reader, 1, Most, ref valid);
        LeadWeight = Format2Layout.Read(reader, 0, Most, ref valid);
        TaskWeight = Format2Layout.Read(reader, 0, Most, ref valid);
        Budget = Format2Layout.Read(reader, 0, Most, ref valid);
        Budgets = new int[reader.Byte()];
        Thresholds = new int[Budgets.Length];
        for (int i = 0; i < Budgets.Length && valid; i++)
        {
            Budgets[i] = Format2Layout.Read(reader, i == 0 ? 1 : Budgets[i - 1] + 1, Most, ref valid);
            Thresholds[i] = Format2Layout.Read(reader, 1, Most, ref valid);
        }

        return valid;
    }

    /// <summary>In the logarithm of the budget, since false commands fall exponentially with the threshold.</summary>
    protected override int Interpolate(int budget, int above)
    {
        long top = Fixed.Ln(Budgets[above], 16), span = Fixed.Max(1, top - Fixed.Ln(Budgets[above - 1], 16));
        return Thresholds[above] + (int)((top - Fixed.Ln(budget, 16)) * (Thresholds[above - 1] - Thresholds[above]) / span);
    }
}
