using EdgeBci.Core;
using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Starters;
using EdgeBci.Training.Tests.Training;
using EdgeBci.Training.Updating;

namespace EdgeBci.Training.Tests.Updating;

public sealed class UpdateTests
{
    private static readonly string[] Channels = ["C3", "Cz", "C4", "CPz"];
    private static readonly Lazy<TrainedFiles> Trained = new(() => Train(new TrainingSettings(), Day(1, 30)));

    [Fact]
    public void A_short_lopsided_round_leaves_a_whole_model_that_still_knows_the_earlier_day()
    {
        // The round shows no control at all, so whatever the new model can do, it has from the side file.
        var round = new CuedSignal(2, rate: 125, channels: Channels, during: 1, labels: [0, 0, 1, 0, 0, 0, 1, 0]);
        ModelFile model = Update(Trained.Value, round.ToRecording()).Model;

        Assert.InRange(Calibrate.Accuracy(model.Image, Day(3, 20), AdaptationMode.Off), 0.9, 1);
        Assert.True(KnownAnswerCheck.Run(model.Model).Passed);
        Assert.NotNull(model.Design.Task);
        Assert.True(model.Design.Control.AskGain > 0);
        Assert.Equal([new Sitting(null, 30), new Sitting(null, 8)], model.Provenance.History);
    }

    [Fact]
    public void The_same_input_gives_the_same_bytes_and_a_recording_counts_once_by_any_name()
    {
        UpdateResult once = Update(Trained.Value, Day(2, 10).ToRecording());
        UpdateResult twice =
            Update(Trained.Value, Day(2, 10).ToRecording(), Day(2, 10).ToRecording("copy"), Day(1, 30).ToRecording("first"));
        UpdateResult again = Update(once.Files, Day(2, 10).ToRecording());

        Assert.All([twice, again], result => Assert.Equal(once.Files.Image, result.Files.Image));
        Assert.All([twice, again], result => Assert.Equal(once.Files.Memory, result.Files.Memory));
        Assert.Equal(2, twice.Warnings.Count(warning => warning.ToString().Contains("counts once")));
        Assert.Empty(again.Days);
    }

    [Fact]
    public void A_recent_day_outweighs_an_older_one_of_its_size_and_the_old_model_is_tested_first()
    {
        // Classes with no side, so that no prior takes part.
        var names = new TrainingSettings { Classes = Recordings.Events.ClassMap.Parse("a=left,b=right") };
        CuedSignal Reversed(int seed, int trials) => new(seed, trials, 125, Channels) { Codes = ["right", "left"] };
        UpdateResult result = Update(Train(names, Day(1, 80)), Reversed(2, 80).ToRecording());

        Assert.InRange(result.Before.Accuracy.Value, 0, 0.1);
        Assert.Contains(result.Warnings, warning => warning.ToString().Contains("below chance"));
        Assert.InRange(Calibrate.Accuracy(result.Files.Image, Reversed(3, 20)), 0.8, 1);
    }

    [Fact]
    public void Adaptation_starts_from_the_latest_day_and_its_gains_do_no_harm()
    {
        CuedSignal Louder(int seed) => Day(seed, 10).Change((channel, value) => value * (channel == 0 ? 3 : 1));
        ModelFile model = Update(Trained.Value, Louder(2).ToRecording()).Model;
        double Level(ModelFile file) => Math.Sqrt(Dense.Scatter(file.Design.Bands[0].Mixing)[0, 0]);

        Assert.InRange(Level(model) / Level(ModelFile.From(Trained.Value.Image)), 2.7, 3.3);
        Assert.InRange(Calibrate.Accuracy(model.Image, Louder(3), AdaptationMode.Off), 0.9, 1);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(40)]
    public void Rejected_trials_are_neither_learned_nor_scored_whatever_their_label(int trials)
    {
        CuedSignal day = Day(2, trials);
        UpdateResult With(string code) => Update(Trained.Value, day.ToRecording(events: day.Events.SelectMany((cue, i) =>
            i is 3 or 4 ? [cue with { Code = code }, new RecordingEvent(cue.Onset, 4, "bad redone")] : new[] { cue })));
        (UpdateResult left, UpdateResult right) = (With("left"), With("right"));

        Assert.Equal((trials - 2, trials - 2), (left.Days[0].Trials.Sum(), left.Before.Trials.Count));
        Assert.Equal(left.Files.Image, right.Files.Image);
    }

    [Fact]
    public void A_starter_needs_no_side_file_and_goes_on_answering_after_its_first_lopsided_round()
    {
        ModelFile starter = Starter.Make(Channels, 125).Model;
        UpdateResult Round(params int[] labels) => Updater.Update(
            starter, null, [new CuedSignal(2, rate: 125, channels: Channels, labels: labels).ToRecording()], null, "m.cal");
        UpdateResult result = Round(0, 0, 1, 0, 0, 0, 1, 0, 1, 0);

        Assert.Equal((false, 10, null), (result.Model.IsUncalibrated, result.Before.Trials.Count, result.Days[0].Match));
        Assert.InRange(Calibrate.Accuracy(result.Files.Image, Day(3, 20)), 0.9, 1);
        Assert.InRange(Update(result.Files, Day(3, 10).ToRecording()).AsksBefore.Answered.Value, 0.7, 1);
        Assert.Contains("too few sound trials of right", Assert.Throws<InputException>(() => Round(0, 0, 1, 0, 0)).Message);
    }

    [Fact]
    public void Labels_that_mean_nothing_earn_no_confidence()
    {
        CuedSignal Noise(int seed, int trials) => new(seed, trials, 125, Channels, during: 1);
        TrainedFiles files = Train(new TrainingSettings(), Noise(1, 30));
        files = Update(Update(files, Noise(2, 30).ToRecording()).Files, Noise(3, 10).ToRecording()).Files;

        Assert.InRange(ModelFile.From(files.Image).Design.Control.AskGain, 0, 0.01);
    }

    [Fact]
    public void A_day_without_control_after_days_with_it_is_doubted() => Assert.Contains(
        Update(Trained.Value, new CuedSignal(2, 30, 125, Channels, during: 1).ToRecording()).Warnings,
        warning => warning.ToString().Contains("far worse"));

    [Fact]
    public void After_100_days_the_files_have_stopped_growing()
    {
        TrainedFiles files = Trained.Value;
        List<int> sizes = [];
        for (int day = 1; day <= 100; day++)
        {
            files = Update(files, new CuedSignal(day + 1, 6, 125, Channels).ToRecording()).Files;
            sizes.Add(files.Memory.Length);
        }

        var model = ModelFile.From(files.Image);
        Assert.InRange(sizes[^1], 0, 100_000);
        Assert.InRange(sizes[^1] - sizes[59], -1000, 1000);
        Assert.Equal((630, 101), (model.Provenance.Trials, model.Provenance.History.Sum(sitting => sitting.Sittings)));
        Assert.InRange(model.Image.Length - Trained.Value.Image.Length, 0, 64);
        Assert.InRange(Calibrate.Accuracy(files.Image, Day(200, 20)), 0.9, 1);
    }

    [Theory]
    [InlineData("csp", 1)]
    [InlineData("fbcsp", 1)]
    [InlineData("fbcsp", 2)]
    public void Another_method_or_format_keeps_its_bands_and_its_trials(string method, int format)
    {
        TrainedFiles old = Train(new TrainingSettings { Method = method, Format = format }, Day(1, 30));
        ModelFile model = Update(old, new CuedSignal(2, 6, 125, Channels, during: 1).ToRecording()).Model;

        Assert.Equal((2, "auto", 36), (model.Model.Version, model.Method, model.Provenance.Trials));
        Assert.Equal(ModelFile.From(old.Image).Design.Bands.Select(PassBand.Of), model.Design.Bands.Select(PassBand.Of));
        Assert.InRange(Calibrate.Accuracy(model.Image, Day(3, 20)), 0.9, 1);
    }

    [Fact]
    public void Format_1_knows_its_own_calibration_again_without_a_fingerprint()
    {
        UpdateResult result = Update(Train(Calibrate.CspOfFormat1, Day(1, 30)), Day(1, 30).ToRecording());

        Assert.Equal((2, 30, null), (result.Model.Model.Version, result.Model.Provenance.Trials, result.Before.Accuracy));
    }

    [Fact]
    public void A_day_with_an_average_reference_does_not_spoil_the_days_around_it()
    {
        CuedSignal day = Day(2, 10);
        for (int i = 0; i < day.Microvolts[0].Length; i++)
        {
            double mean = day.Microvolts.Average(channel => channel[i]);
            Array.ForEach(day.Microvolts, channel => channel[i] -= mean);
        }

        UpdateResult odd = Update(Trained.Value, day.ToRecording());

        Assert.True(odd.Days[0].Match.IsUnlike);
        Assert.InRange(Calibrate.Accuracy(Update(odd.Files, Day(3, 10).ToRecording()).Files.Image, Day(4, 20)), 0.9, 1);
    }

    [Fact]
    public void A_cut_section_under_a_sound_checksum_is_called_damaged()
    {
        var model = ModelFile.From(Trained.Value.Image);
        Dictionary<int, byte[]> sections = new(SideFile.Parse(Trained.Value.Memory, model, "").Sections);
        byte[] whole = sections[SideFile.ExperienceSection];
        foreach (int length in (int[])[0, 3, 20, 200, whole.Length / 2, whole.Length - 1])
        {
            sections[SideFile.ExperienceSection] = whole[..length];
            byte[] side = new SideFile(sections).ToBytes(model);
            Assert.Contains("is damaged", Assert.Throws<InputException>(() => Experience.Of(model, side, "m.cal")).Message);
        }
    }

    private static CuedSignal Day(int seed, int trials) => new(seed, trials, 125, Channels);

    private static TrainedFiles Train(TrainingSettings settings, CuedSignal day) =>
        (Calibrate.On(settings, day) with { Twin = new((byte[])null) }).Files;

    private static UpdateResult Update(TrainedFiles files, params Recording[] recordings) =>
        Updater.Update(ModelFile.From(files.Image), files.Memory, recordings, null, "m.cal");
}
