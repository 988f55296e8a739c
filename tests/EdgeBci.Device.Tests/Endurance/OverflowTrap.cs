using System.Reflection;
using System.Runtime.Loader;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EdgeBci.Device.Tests.Endurance;

/// <summary>
/// Copies of Core and Device in which every sum, difference, product and narrowing to 32 bits throws where it would wrap.
/// </summary>
internal sealed class OverflowTrap : AssemblyLoadContext
{
    // Checksums, hashes, the known answer's generator and the wire's differences are arithmetic modulo 2^32.
    private static readonly string[] WrapOnPurpose =
        ["Crc32", "ByteReader", "ByteWriter", "FrameCodec", "KnownAnswerCheck", "Format1KnownAnswer", "Format2KnownAnswer"];

    private static readonly Dictionary<Code, OpCode> Checked = new()
    {
        [Code.Add] = OpCodes.Add_Ovf,
        [Code.Sub] = OpCodes.Sub_Ovf,
        [Code.Mul] = OpCodes.Mul_Ovf,
        [Code.Conv_I4] = OpCodes.Conv_Ovf_I4,
    };

    /// <summary>Runs a static method of this assembly against the copies. Only system types can be passed or returned.</summary>
    public static object Run(Delegate scenario, params object[] arguments) =>
        new OverflowTrap().LoadFromAssemblyName(typeof(OverflowTrap).Assembly.GetName()).ManifestModule
            .ResolveMethod(scenario.Method.MetadataToken).Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);

    protected override Assembly Load(AssemblyName name)
    {
        string path = Path.Combine(AppContext.BaseDirectory, name.Name + ".dll");
        return name.Name is "EdgeBci.Core" or "EdgeBci.Device" ? LoadFromStream(Rewrite(path))
            : name.Name.StartsWith("EdgeBci", StringComparison.Ordinal) ? LoadFromAssemblyPath(path)
            : null;
    }

    private static MemoryStream Rewrite(string path)
    {
        using ModuleDefinition module = ModuleDefinition.ReadModule(path);
        foreach (Instruction instruction in module.GetTypes().Where(type => !WrapOnPurpose.Contains(type.Name))
            .SelectMany(type => type.Methods).Where(method => method.HasBody).SelectMany(method => method.Body.Instructions))
        {
            instruction.OpCode = Checked.GetValueOrDefault(instruction.OpCode.Code, instruction.OpCode);
        }

        var image = new MemoryStream();
        module.Write(image);
        image.Position = 0;
        return image;
    }
}
