using EdgeBci.Fuzz;
using SharpFuzz;

switch (args)
{
    case ["instrument", .. string[] assemblies]:
        foreach (string assembly in assemblies)
        {
            // Generated regular expressions have many branches, which would draw the search away from ours.
            Fuzzer.Instrument(assembly, type => type.StartsWith("EdgeBci.", StringComparison.Ordinal), Options.Value);
        }

        return 0;
    case ["seed", string target, string folder]:
        foreach ((int i, byte[] seed) in Target.Named(target, folder).Seeds().Index())
        {
            File.WriteAllBytes(Path.Combine(Directory.CreateDirectory(Path.Combine(folder, "seeds")).FullName, $"{i}"), seed);
        }

        return 0;
    case ["run", string target, string folder]:
        Fuzzer.OutOfProcess.Run(stream =>
        {
            using var input = new MemoryStream();
            stream.CopyTo(input);
            Target.Named(target, folder).Run(input.ToArray());
        });
        return 0;
    case ["replay", string target, string folder, .. string[] inputs]:
        foreach (string input in inputs)
        {
            Console.WriteLine(input);
            Target.Named(target, folder).Run(File.ReadAllBytes(input));
        }

        return 0;
    default:
        Console.Error.WriteLine("Run this through fuzz.sh, or: EdgeBci.Fuzz replay TARGET SCRATCH_FOLDER INPUT...");
        return 2;
}
