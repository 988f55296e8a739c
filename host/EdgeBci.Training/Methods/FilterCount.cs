namespace EdgeBci.Training.Methods;

internal static class FilterCount
{
    /// <summary>The number of filters. A method lowers it to the rank of the data.</summary>
    public static HyperParameter Parameter(int usual) => HyperParameter.Count("filters", "the number of filters", (1, 16), usual);
}
