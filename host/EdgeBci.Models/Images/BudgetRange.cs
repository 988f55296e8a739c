using EdgeBci.Core;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Models.Images;

/// <summary>Says when a budget of false commands is outside what a model can give.</summary>
internal static class BudgetRange
{
    // Budgets are stored in Q16, and shown with three decimals.
    private const double Rounding = 0.0005;

    /// <summary>Null if the model has a threshold for this many false commands a minute.</summary>
    public static Problem? Warning(Model model, double perMinute)
    {
        (double least, double most) = (Q16.Value(model.LeastBudget), Q16.Value(model.MostBudget));
        string outside = $"A budget of {Numbers.Show(perMinute)} false commands a minute is outside what this model can give, "
            + $"{Numbers.Show(least)} to {Numbers.Show(most)}";
        return most == 0 ? new Problem("This model gives no commands, whatever the budget.", "Record a new calibration.")
            : perMinute < least - Rounding
                ? new Problem(
                    $"{outside}, so expect {Numbers.Show(least)}.",
                    $"Train again with {Setting.FalsePerMinute.To(Numbers.Show(perMinute))} to go lower.")
            : perMinute > most + Rounding ? new Problem($"{outside}, so it acts as {Numbers.Show(most)}.")
            : null;
    }
}
