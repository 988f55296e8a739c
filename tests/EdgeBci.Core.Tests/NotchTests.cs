using static EdgeBci.Core.Tests.Signals;

namespace EdgeBci.Core.Tests;

public sealed class NotchTests
{
    [Theory]
    [InlineData(125, 50)]
    [InlineData(160, 60)]
    [InlineData(200, 50)]
    [InlineData(250, 50)]
    [InlineData(16_000, 50)]
    public void Hum_hardly_moves_a_score_even_a_little_off_its_frequency(double rate, int hertz)
    {
        int[][] day = Session(15, rate: rate);
        Model notched = Notched(rate, hertz), plain = Notched(rate, 0);
        double Harm(Model model, double microvolts, double frequency) => Distance(Play(day, model: model), Play(day, (frame, n) =>
        {
            for (int c = 0; c < 8; c++)
            {
                frame.Counts[c] += (int)(microvolts / Frame.MicrovoltsPerCount * Math.Sin((Math.Tau * frequency * n / rate) + c));
            }
        }, model));

        Assert.InRange(Harm(notched, 1000, hertz), 0, 0.005);
        Assert.InRange(Harm(notched, 100, hertz + 0.03), 0, Harm(plain, 100, hertz + 0.03) / 20);
        Assert.InRange(Distance(Play(day, model: notched), Play(day, model: plain)), 0.0001, 0.1);
    }

    [Fact]
    public void An_offset_changes_no_bit_and_the_largest_input_leaves_no_trace()
    {
        Model model = Notched(250, 50);
        int[][] lifted = [.. Day.Select(channel => channel.Select(count => count + 7_600_000).ToArray())];
        void Swing(Frame frame, int n)
        {
            for (int c = 0; c < 8 && n is >= 5000 and < 6000; c++)
            {
                frame.Counts[c] = n % 5 < 2 ? int.MaxValue : int.MinValue;
            }
        }

        Assert.Equal(Play(Day, model: model), Play(lifted, model: model));
        Assert.InRange(Distance(Play(Day, model: model).Between(40, 120), Play(Day, Swing, model).Between(40, 120)), 0, 0.1);
    }
}
