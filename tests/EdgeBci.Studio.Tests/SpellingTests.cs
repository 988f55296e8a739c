using EdgeBci.Studio.Spelling;

namespace EdgeBci.Studio.Tests;

public class SpellingTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_letter_can_be_reached_and_any_one_wrong_choice_undone(bool scanning)
    {
        const string Word = LetterBoard.Letters;
        for (int slip = 0; slip < 50; slip++)
        {
            var board = new LetterBoard(scanning);
            for (int choice = 0; board.Text != Word; choice++)
            {
                Assert.InRange(choice, 0, 8 * Word.Length);
                board.Choose((board.GroupToward(Word) + (choice == slip ? 1 : 0)) % board.Groups.Length);
            }
        }
    }

    [Fact]
    public void A_scan_offers_each_group_in_turn_and_starts_again_after_a_choice()
    {
        var board = new LetterBoard(scanning: true);
        board.Pass();
        Assert.Equal("EFGHI", board.Groups[board.Offered]);

        board.Choose(board.Offered);
        Assert.Equal(["E", "F", "G", "H", "I", "↩"], board.Groups);
        Assert.Equal(0, board.Offered);
    }
}
