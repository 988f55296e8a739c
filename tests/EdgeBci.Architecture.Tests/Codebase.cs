using Mono.Cecil;

namespace EdgeBci.Architecture.Tests;

/// <summary>A type, a file or a project file, by where it lives. A using directive points at a folder, and has no name.</summary>
internal sealed record Place(string Project, string Folder, string Name)
{
    public override string ToString() => $"{Folder}.{Name}".TrimEnd('.');
}

internal sealed record Use(Place From, Place To)
{
    public override string ToString() => $"{From} -> {To}";
}

/// <summary>
/// What the production code declares and what refers to what: by its assemblies, by its project references, and by its using
/// directives, which show the constants that the assemblies do not.
/// </summary>
internal sealed record Codebase(SourceFile[] Files, Place[] Types, Use[] Uses)
{
    /// <summary>Stands for the folder and the name of a project's own file.</summary>
    public const string ProjectFile = "(project file)";

    /// <summary>The namespace of what users are promised, in whichever folder it lives.</summary>
    public const string PublicNamespace = "EdgeBci";

    private static readonly Dictionary<string, SourceProject> ByAssembly =
        SourceProject.All.Where(project => project.Assembly != null).ToDictionary(project => project.Assembly);

    public static Codebase Built { get; } = Read();

    /// <summary>The same code with a field of type <paramref name="to"/> added to the compiled <paramref name="from"/>.</summary>
    public static Codebase WithField(string from, string to)
    {
        using ModuleDefinition user = ModuleOf(from), used = ModuleOf(to);
        TypeDefinition type = user.GetType(from);
        var list = new GenericInstanceType(user.ImportReference(typeof(List<>)));
        list.GenericArguments.Add(new ArrayType(user.ImportReference(used.GetType(to))));
        type.Fields.Add(new FieldDefinition("planted", FieldAttributes.Private, list));
        return Built with { Uses = [.. Built.Uses, .. UsesBy(type)] };
    }

    private static Codebase Read()
    {
        SourceFile[] files = [.. SourceProject.All.SelectMany(project => project.Files)];
        Dictionary<string, string> owners = files.DistinctBy(file => file.Folder).ToDictionary(f => f.Folder, f => f.Project);
        List<Place> types = [];
        HashSet<Use> uses =
        [
            .. from project in SourceProject.All
               from other in project.References
               select new Use(new(project.Name, project.Name, ProjectFile), new(other, other, ProjectFile)),
            .. from file in files
               from name in file.Usings
               let folder = owners.ContainsKey(name) ? name : name[..Math.Max(name.LastIndexOf('.'), 0)]
               where owners.ContainsKey(folder)
               select new Use(new(file.Project, file.Folder, file.Name), new(owners[folder], folder, "")),
        ];
        foreach (string assembly in ByAssembly.Keys)
        {
            using ModuleDefinition module = Open(assembly);
            foreach (TypeDefinition type in module.Types.Where(type => PlaceOf(type) != null))
            {
                types.Add(PlaceOf(type));
                uses.UnionWith(UsesBy(type));
            }
        }

        return new Codebase(files, [.. types], [.. uses]);
    }

    private static ModuleDefinition Open(string assembly) =>
        ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, assembly + ".dll"));

    private static ModuleDefinition ModuleOf(string type) =>
        Open(ByAssembly.Single(entry => entry.Value.Name == Built.Types.Single(place => $"{place}" == type).Project).Key);

    private static IEnumerable<Use> UsesBy(TypeDefinition type)
    {
        Place from = PlaceOf(type);
        return Mentions.By(type).Distinct().Select(PlaceOf).OfType<Place>().Select(to => new Use(from, to));
    }

    // Null for what is not ours, what the compiler made, and a file that several projects compile.
    private static Place? PlaceOf(TypeReference type)
    {
        string assembly = type.Scope is ModuleDefinition module ? module.Assembly.Name.Name : type.Scope.Name;
        string name = type.Name.Split('`')[0];
        if (!ByAssembly.TryGetValue(assembly, out SourceProject project))
        {
            return null;
        }

        string? folder = type.Namespace.StartsWith(PublicNamespace + ".", StringComparison.Ordinal) ? type.Namespace
            : type.Namespace == PublicNamespace && project.Name == Rules.Facade ? project.Name
            : project.Files.FirstOrDefault(file => file.Name == name && file.Namespace == type.Namespace)?.Folder;
        return folder == null || name.StartsWith('<') ? null : new Place(project.Name, folder, name);
    }
}
