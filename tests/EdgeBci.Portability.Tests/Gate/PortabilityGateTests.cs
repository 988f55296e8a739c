using Mono.Cecil;

namespace EdgeBci.Portability.Tests.Gate;

public class PortabilityGateTests
{
    private static readonly List<(Rule Rule, string Where)> Violations = PortabilityGate.Check(Read("Violations"));

    [Theory]
    [InlineData("Portable")]
    [InlineData("Firmware")]
    public void ThePortableSourcesBreakNoRule(string build)
    {
        using ModuleDefinition module = Read(build);
        AssemblyNameReference only = Assert.Single(module.AssemblyReferences);
        Assert.Equal(("mscorlib", 1), (only.Name, only.Version.Major));
        Assert.NotNull(module.GetType("EdgeBci.Core.Frame"));
        Assert.NotNull(module.GetType("EdgeBci.Device.Ads1299.Ads1299Amplifier"));

        string[] broken = [.. PortabilityGate.Check(module).Select(each => $"{each.Rule}: {each.Where}")];
        Assert.True(broken.Length == 0, $"See docs/reference/portability.md.\n{string.Join('\n', broken)}");
    }

    [Theory]
    [InlineData("GenericClass", Rule.Generics)]
    [InlineData("GenericMethod", Rule.Generics)]
    [InlineData("GenericDelegate", Rule.Generics)]
    [InlineData("RectangularArray", Rule.RectangularArray)]
    [InlineData("CheckedAdd", Rule.CheckedArithmetic)]
    [InlineData("CheckedNarrowing", Rule.CheckedArithmetic)]
    [InlineData("MutableStruct", Rule.MutableStruct)]
    [InlineData("ReadsAnotherInitialiser", Rule.InitialiserOrder)]
    [InlineData("CallsIntoAnotherInitialiser", Rule.InitialiserOrder)]
    [InlineData("StackAllocation", Rule.StackAllocation)]
    [InlineData("IDefaultMethod", Rule.DefaultInterfaceMethod)]
    [InlineData("FixedPointer", Rule.Pointers)]
    [InlineData("EnumToString", Rule.EnumName)]
    [InlineData("EnumInText", Rule.EnumName)]
    [InlineData("UnsignedArgument", Rule.UnsignedValue)]
    [InlineData("UnsignedShift", Rule.UnsignedValue)]
    [InlineData("UnsignedResult", Rule.UnsignedValue)]
    [InlineData("ByteToLong", Rule.UnsignedValue)]
    [InlineData("ConstantAbove31Bits", Rule.UnsignedValue)]
    [InlineData("CatchesDivisionByZero", Rule.CaughtDivision)]
    [InlineData("FloatingPoint", Rule.FloatingPoint)]
    public void TheGateCatches(string type, Rule rule) => Assert.Contains(rule, BrokenBy(type));

    [Fact]
    public void EveryRuleCanFail() =>
        Assert.Equal(Enum.GetValues<Rule>(), Violations.Select(each => each.Rule).Distinct().Order());

    [Fact]
    public void AnInitialiserMayUseItsOwnClass() => Assert.Empty(BrokenBy("Source"));

    private static IEnumerable<Rule> BrokenBy(string type) =>
        Violations.Where(each => each.Where.Split('.', '`')[3] == type).Select(each => each.Rule);

    private static ModuleDefinition Read(string build) =>
        ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, $"EdgeBci.Nano.{build}.dll"));
}
