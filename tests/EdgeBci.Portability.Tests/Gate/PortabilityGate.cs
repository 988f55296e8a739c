using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EdgeBci.Portability.Tests.Gate;

/// <summary>Reads an assembly's IL and lists the rules that each type and method breaks.</summary>
internal static class PortabilityGate
{
    public static List<(Rule Rule, string Where)> Check(ModuleDefinition module) =>
    [
        .. module.GetTypes().SelectMany(type => OfType(type).Select(rule => (rule, type.FullName))
            .Concat(type.Methods.SelectMany(method => OfMethod(method).Select(rule => (rule, $"{type.FullName}.{method.Name}")))))
            .Distinct(),
    ];

    private static IEnumerable<Rule> OfType(TypeDefinition type) =>
        type.Fields.Select(field => field.FieldType).Concat(type.Interfaces.Select(each => each.InterfaceType))
            .Append(type.BaseType).SelectMany(OfUse)
            .Concat(When(type.HasGenericParameters, Rule.Generics))
            .Concat(When(type is { IsValueType: true, IsEnum: false } && type.Fields.Any(IsMutable), Rule.MutableStruct));

    private static bool IsMutable(FieldDefinition field) => !field.IsStatic && !field.IsInitOnly;

    private static IEnumerable<Rule> OfMethod(MethodDefinition method)
    {
        if (!method.HasBody)
        {
            return OfOperand(method);
        }

        MethodBody body = method.Body;
        bool initialises = method.IsConstructor && method.IsStatic;
        return (IsDeclarationOfTheirs(method) ? [] : OfOperand(method))
            .Concat(body.Variables.SelectMany(variable => OfUse(variable.VariableType)))
            .Concat(body.Instructions.SelectMany(
                each => OfOpcode(each).Concat(IsMadeSigned(each) ? [] : OfOperand(each.Operand))))
            .Concat(When(method.DeclaringType.IsInterface && !method.IsStatic, Rule.DefaultInterfaceMethod))
            .Concat(When(initialises && ReadsForeignStatic(method, method.DeclaringType, []), Rule.InitialiserOrder))
            .Concat(When(body.ExceptionHandlers.Any(GuardsDivision), Rule.CaughtDivision));
    }

    private static bool IsDeclarationOfTheirs(MethodDefinition method) =>
        method.DeclaringType.Namespace.StartsWith("nanoFramework.", StringComparison.Ordinal);

    // A result that goes straight into a long[] comes out of it signed.
    private static bool IsMadeSigned(Instruction instruction) =>
        instruction is { Operand: MethodReference { HasParameters: false, ReturnType.MetadataType: MetadataType.UInt64 } }
            and { Next.OpCode.Code: Code.Stelem_I8 };

    private static IEnumerable<Rule> OfOpcode(Instruction instruction) => instruction.OpCode.Code switch
    {
        _ when instruction.OpCode.Name.Contains(".ovf", StringComparison.Ordinal) => [Rule.CheckedArithmetic],
        Code.Localloc => [Rule.StackAllocation],
        Code.Box or Code.Constrained when IsEnum((TypeReference)instruction.Operand) => [Rule.EnumName],

        // conv.u8 is how a byte, or a constant from 2^31 to 2^32 - 1, becomes a long.
        Code.Conv_U8 or Code.Conv_U4 or Code.Shr_Un or Code.Div_Un or Code.Rem_Un or Code.Ldelem_U4 or Code.Ldind_U4 =>
            [Rule.UnsignedValue],
        Code.Ldc_R4 or Code.Ldc_R8 or Code.Conv_R4 or Code.Conv_R8 or Code.Conv_R_Un => [Rule.FloatingPoint],
        _ => [],
    };

    private static IEnumerable<Rule> OfOperand(object operand) => operand switch
    {
        TypeReference type => OfUse(type),
        FieldReference field => OfUse(field.FieldType).Concat(OfUse(field.DeclaringType)),
        MethodReference method => method.Parameters.Select(parameter => parameter.ParameterType)
            .Append(method.ReturnType).Append(method.DeclaringType).SelectMany(OfUse)
            .Concat(When(method.HasGenericParameters || method.IsGenericInstance, Rule.Generics)),
        _ => [],
    };

    private static IEnumerable<Rule> OfUse(TypeReference type) => type switch
    {
        GenericInstanceType or GenericParameter => [Rule.Generics],
        ArrayType { Rank: > 1 } => [Rule.RectangularArray],
        PointerType or PinnedType or FunctionPointerType => [Rule.Pointers],
        TypeSpecification wrapper => OfUse(wrapper.ElementType),
        { MetadataType: MetadataType.UInt32 or MetadataType.UInt64 } => [Rule.UnsignedValue],
        _ => [],
    };

    private static bool IsEnum(TypeReference type) => type is TypeDefinition { IsEnum: true };

    // Division by zero throws a plain Exception there, so a narrower handler catches it on .NET alone.
    private static bool GuardsDivision(ExceptionHandler handler)
    {
        for (Instruction each = handler.TryStart; each != handler.TryEnd; each = each.Next)
        {
            if (each.OpCode.Code is Code.Div or Code.Rem && handler.CatchType?.Name == nameof(SystemException))
            {
                return true;
            }
        }

        return false;
    }

    private static bool ReadsForeignStatic(MethodDefinition method, TypeDefinition owner, HashSet<MethodDefinition> seen) =>
        method.HasBody && seen.Add(method) && method.Body.Instructions.Any(each => each.Operand switch
        {
            FieldDefinition field => each.OpCode.Code is Code.Ldsfld or Code.Ldsflda && field.DeclaringType != owner,
            MethodDefinition callee => ReadsForeignStatic(callee, owner, seen),
            _ => false,
        });

    private static Rule[] When(bool broken, Rule rule) => broken ? [rule] : [];
}
