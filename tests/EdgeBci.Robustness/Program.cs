using EdgeBci.Recordings;
using EdgeBci.Recordings.Studies;
using EdgeBci.Robustness;
using EdgeBci.Training.Numerics;

if (args.Length == 0 || !File.Exists(Path.Combine(args[0], "cyton-days.json")) || args[1..].Except(Cases.All.Keys).Any())
{
    Console.Error.WriteLine(
        $"Give the folder of cyton-days.json and physionet-8.json, then any of: {string.Join(' ', Cases.All.Keys)}");
    return 2;
}

// About half of the PhysioNet subjects are at chance with every method, and would hide any loss.
string[] subjects = ["P1", "S001", "S007", "S013", "S015", "S019", "S042"];
var pairs = (from name in (string[])["cyton-days", "physionet-8"]
             let study = Study.Read(Path.Combine(args[0], $"{name}.json"))
             from pair in study.Pairs
             where subjects.Contains(pair.Subject)
             select (name, study, pair)).ToArray();
string[] cases = args.Length > 1 ? args[1..] : [.. Cases.All.Keys];
Table.Print([.. Jobs.Map(pairs, each =>
{
    var pair = new Pair(each.name, each.study, each.pair);
    return cases.SelectMany(name => Cases.All[name](pair)).Select(figure => (pair, figure)).ToArray();
}).SelectMany(figures => figures)]);
return 0;
