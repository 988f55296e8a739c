using EdgeBci.Electrodes;

namespace EdgeBci.Device.Tests.Simulator;

public class MontageTests
{
    // From MNE-Python's "spherical_1005" montage, scaled to a radius of 1.
    [Theory]
    [InlineData("C3", -0.5878, 0, 0.809)]
    [InlineData("F3", -0.4591, 0.58, 0.673)]
    [InlineData("FC4", 0.5547, 0.3048, 0.7742)]
    [InlineData("P8", 0.7695, -0.559, 0.309)]
    [InlineData("PO3", -0.313, -0.7985, 0.5142)]
    [InlineData("AF7", -0.559, 0.7695, 0.309)]
    [InlineData("CP1", -0.2911, -0.3079, 0.9058)]
    [InlineData("Fp1", -0.2939, 0.9045, 0.309)]
    public void Positions_match_the_published_ones(string name, double x, double y, double z)
    {
        Assert.True(Montage.TryPosition(name, out ScalpPosition position));
        Assert.Equal(x, position.X, 2e-4);
        Assert.Equal(y, position.Y, 2e-4);
        Assert.Equal(z, position.Z, 2e-4);
    }

    [Theory]
    [InlineData("T3", "T7")]
    [InlineData("T4", "T8")]
    [InlineData("T5", "P7")]
    [InlineData("T6", "P8")]
    [InlineData("EEG c3", "C3")]
    [InlineData("Fcz.", "FCz")]
    public void Other_spellings_are_the_same_place(string spelling, string name) =>
        Assert.Equal(Montage.Find(name).Value, Montage.Find(spelling).Value);

    [Fact]
    public void Every_position_is_on_the_scalp_and_odd_numbers_are_left()
    {
        foreach (string name in Montage.Names)
        {
            ScalpPosition position = Montage.Find(name).Value;
            char last = name.TrimEnd('h')[^1];
            Assert.Equal(1, position.Dot(position), 1e-9);
            Assert.Equal(last == 'z' ? 0 : (last - '0') % 2 == 1 ? -1 : 1, Math.Sign(Math.Round(position.X, 9)));
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("EXG Channel 0")]
    [InlineData("C33")]
    public void Other_names_have_no_position(string name) => Assert.Null(Montage.Find(name));
}
