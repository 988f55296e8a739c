using System.Buffers.Binary;
using EdgeBci.Core.Bytes;
using EdgeBci.Models.Files;

namespace EdgeBci.Training.Tests.Training;

public sealed class SideFileTests
{
    private const int FirstLength = 13;

    private static readonly CuedSignal Signal = new(trials: 12, rate: 125, channels: ["C3", "Cz", "C4"]);
    private static readonly TrainedFiles Files = Calibrate.On(Signal).Files;
    private static readonly ModelFile Model = ModelFile.From(Files.Image);

    [Fact]
    public void Version_2_holds_the_trials_and_the_twin_and_version_1_stays_beside_format_1()
    {
        TrainedFiles old = Calibrate.On(Calibrate.CspOfFormat1, Signal).Files;
        SideFile file = Parse(Files.Memory);

        Assert.Equal((1, 2), (old.Memory[4], Files.Memory[4]));
        Assert.Equal(Signal.Labels, CalibrationMemory.Of(file, Model, "me.cal").Labels);
        Assert.Equal(old.Image, file.Sections[SideFile.TwinSection]);
    }

    [Fact]
    public void A_section_of_a_later_release_is_skipped()
    {
        SideFile file = Parse(Sealed([.. Files.Memory[..^4], 200, 3, 0, 0, 0, 7, 8, 9]));

        Assert.Equal(Signal.Labels, CalibrationMemory.Of(file, Model, "me.cal").Labels);
        Assert.Equal(Parse(Files.Memory).Sections[SideFile.TwinSection], file.Sections[SideFile.TwinSection]);
    }

    [Fact]
    public void A_flipped_bit_or_a_cut_at_any_byte_is_refused() => Assert.All(Enumerable.Range(0, Files.Memory.Length), at =>
    {
        byte[] flipped = [.. Files.Memory];
        flipped[at] ^= (byte)(1 << (at % 8));

        Assert.Throws<InputException>(() => Parse(flipped));
        Assert.Throws<InputException>(() => Parse(Files.Memory[..at]));
    });

    [Theory]
    [InlineData(4, 3, "has format version 3")]
    [InlineData(8, 0, "belongs to another model")]
    [InlineData(FirstLength, -1, "is damaged")]
    [InlineData(FirstLength, int.MaxValue, "is damaged")]
    [InlineData(FirstLength + 4, 1, "is damaged")]
    [InlineData(FirstLength + 4, int.MaxValue, "is damaged")]
    [InlineData(FirstLength + 8, 9, "is damaged")]
    [InlineData(FirstLength + 20, -1, "is damaged")]
    public void A_wrong_word_under_a_right_CRC_is_named(int offset, int word, string fault)
    {
        byte[] bytes = Files.Memory[..^4];
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(offset), word);

        var error = Assert.Throws<InputException>(() => CalibrationMemory.Of(Parse(Sealed(bytes)), Model, "me.cal"));

        Assert.StartsWith($"me.cal {fault}", error.Message);
    }

    [Fact]
    public void A_damaged_twin_is_refused_and_a_missing_file_is_no_twin()
    {
        using var folder = new TempFolder();
        SideFile file = Parse(Files.Memory);
        file.Sections[SideFile.TwinSection][^9] ^= 1;
        File.WriteAllBytes(folder["me.ebm.cal"], file.ToBytes(Model));

        Assert.Matches("twin in .* is damaged", Assert.Throws<InputException>(() => Model.Twin(folder["me.ebm"])).Message);
        Assert.Null(Model.Twin(folder["other.ebm"]));
    }

    private static SideFile Parse(byte[] bytes) => SideFile.Parse(bytes, Model, "me.cal");

    private static byte[] Sealed(byte[] bytes) => [.. bytes, .. BitConverter.GetBytes(Crc32.Of(bytes, 0, bytes.Length))];
}
