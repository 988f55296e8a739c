using EdgeBci.Recordings.Studies;
using EdgeBci.Robustness;
using EdgeBci.Training.Numerics;

string[] studies = [.. args.Skip(1).Where(word => File.Exists(Path.Combine(args[0], $"{word}.json")))];
string[] cases = [.. args.Skip(1).Except(studies)];
if (args.Length == 0 || !File.Exists(Path.Combine(args[0], "cyton-days.json")) || cases.Except(Cases.All.Keys).Any())
{
    Console.Error.WriteLine(
        $"Give the folder of cyton-days.json and physionet-8.json, then any of: {string.Join(' ', Cases.All.Keys)}. "
        + "Name studies to use all their pairs, in place of the 18 of the fault table.");
    return 2;
}

// About half of the PhysioNet subjects are at chance with every method, and would hide any loss.
string[] subjects = ["P1", "S001", "S007", "S013", "S015", "S019", "S042"];
var pairs = (from name in studies.Length > 0 ? studies : ["cyton-days", "physionet-8"]
             let study = Study.Read(Path.Combine(args[0], $"{name}.json"))
             from pair in study.Pairs
             where studies.Length > 0 || subjects.Contains(pair.Subject)
             select (name, study, pair)).ToArray();
cases = cases.Length > 0 ? cases : [.. Cases.All.Keys];
Table.Print([.. Jobs.Map(pairs, each =>
{
    var pair = new Pair(each.name, each.study, each.pair, args[0]);
    return cases.SelectMany(name => Cases.All[name](pair)).Select(figure => (pair, figure)).ToArray();
}).SelectMany(figures => figures)]);
return 0;
