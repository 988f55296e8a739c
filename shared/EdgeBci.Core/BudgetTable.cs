namespace EdgeBci.Core;

/// <summary>The threshold of evidence for each budget of false commands a minute (Q16).</summary>
internal abstract class BudgetTable
{
    /// <summary>Rising budgets, and the threshold that meets each.</summary>
    public int[] Budgets = new int[0], Thresholds = new int[0];

    /// <summary>
    /// Interpolates in the table, and holds its ends. Zero, for no commands, if there is no table or no budget.
    /// </summary>
    public int ThresholdFor(int budget)
    {
        if (Budgets.Length == 0 || budget <= 0)
        {
            return 0;
        }

        int above = 0;
        while (above < Budgets.Length - 1 && Budgets[above] < budget)
        {
            above++;
        }

        return above == 0 || Budgets[above] <= budget ? Thresholds[above] : Interpolate(budget, above);
    }

    /// <summary>For a budget that lies between the rows <paramref name="above"/> - 1 and <paramref name="above"/>.</summary>
    protected abstract int Interpolate(int budget, int above);
}
