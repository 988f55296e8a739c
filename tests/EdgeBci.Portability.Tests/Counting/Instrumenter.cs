using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace EdgeBci.Portability.Tests.Counting;

/// <summary>Rewrites an assembly so that each basic block adds its length to the <see cref="Tally"/>.</summary>
internal static class Instrumenter
{
    /// <summary>Each method's name is added to <paramref name="methods"/>, where its index is its number in the tally.</summary>
    public static byte[] Rewrite(string path, List<string> methods)
    {
        using ModuleDefinition module = ModuleDefinition.ReadModule(path);
        MethodReference add = module.ImportReference(typeof(Tally).GetMethod(nameof(Tally.Add)));
        MethodReference addArrayCall = module.ImportReference(typeof(Tally).GetMethod(nameof(Tally.AddArrayCall)));
        foreach (MethodDefinition method in module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody))
        {
            Rewrite(method.Body, methods.Count, add);
            foreach (Instruction call in method.Body.Instructions.Where(CallsArray).ToArray())
            {
                method.Body.GetILProcessor().InsertAfter(call, Instruction.Create(OpCodes.Call, addArrayCall));
            }

            methods.Add($"{method.DeclaringType.Name}.{method.Name}");
        }

        using var image = new MemoryStream();
        module.Write(image);
        return image.ToArray();
    }

    private static void Rewrite(MethodBody body, int method, MethodReference add)
    {
        body.SimplifyMacros();
        Instruction[] original = [.. body.Instructions];
        HashSet<Instruction> leaders =
            [original[0], .. original.SelectMany(Successors), .. body.ExceptionHandlers.SelectMany(Entries)];
        ILProcessor il = body.GetILProcessor();
        int end = original.Length;
        for (int at = end - 1; at >= 0; at--)
        {
            if (leaders.Contains(original[at]))
            {
                // Branches and handlers point at the leader, so it becomes the first of the new instructions and is copied.
                Instruction leader = original[at];
                Instruction copy = Instruction.Create(OpCodes.Nop);
                (copy.OpCode, copy.Operand) = (leader.OpCode, leader.Operand);
                (leader.OpCode, leader.Operand) = (OpCodes.Ldc_I4, method);
                il.InsertAfter(leader, copy);
                il.InsertAfter(leader, Instruction.Create(OpCodes.Call, add));
                il.InsertAfter(leader, Instruction.Create(OpCodes.Ldc_I4, end - at));
                end = at;
            }
        }
    }

    private static bool CallsArray(Instruction instruction) =>
        instruction.Operand is MethodReference { DeclaringType.FullName: "System.Array" };

    private static Instruction[] Successors(Instruction instruction) => instruction.Operand switch
    {
        Instruction target => [target, instruction.Next],
        Instruction[] targets => [.. targets, instruction.Next],
        _ => instruction.OpCode.FlowControl is FlowControl.Return or FlowControl.Throw ? [instruction.Next] : [],
    };

    private static Instruction[] Entries(ExceptionHandler handler) =>
        [handler.TryStart, handler.FilterStart, handler.HandlerStart];
}
