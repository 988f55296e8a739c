using System.Text.Json.Nodes;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Cli.Tests;

public sealed class ThreeClassMethodTests(SimulatedStudy study) : IClassFixture<SimulatedStudy>
{
    public static TheoryData<string> Methods => EveryMethodTests.Methods;

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_method_tells_three_classes_apart_on_another_day(string method)
    {
        // A search would be repeated for each class in each fold.
        IEnumerable<string> fixedValues = MethodMenu.Find(method).Parameters.Where(parameter => parameter.Grid.Count > 1)
            .SelectMany(parameter => (string[])["--set", $"{parameter.Name}={parameter.Grid[1]}"]);
        string model = study[$"{method}.ebm"], decisions = study[$"{method}.csv"];

        JsonNode trained = Edgebci.Json(
        [
            "train", study["0-1.bdf"], "--classes", "left,right,feet", "--method", method, .. fixedValues,
            "--others", study["study.json"], "--disturbance", study["1-2.bdf"], "--folds", "2", "-o", model,
        ]);
        JsonNode tested = Edgebci.Json("evaluate", model, study["0-2.bdf"], "--decisions", decisions);

        Assert.Equal((2, false), ((int)trained["formatVersion"], (bool)trained["twin"]));
        Assert.InRange((double)tested["accuracy"], 0.6, 1);
        Assert.EndsWith(",p_left,p_right,p_feet", File.ReadLines(decisions).First());
    }
}
