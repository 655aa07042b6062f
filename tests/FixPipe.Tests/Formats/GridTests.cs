using FixPipe.Formats;
using FormatClock = FixPipe.Formats.Clock;
using FormatGrid = FixPipe.Formats.Grid;

namespace FixPipe.Tests.Formats;

public sealed class GridTests
{
    [Fact]
    public void Whatever_the_rate_jitter_clock_and_losses_each_sample_lies_within_a_period_of_its_true_time()
    {
        List<string> faults = [];
        for (var seed = 0; seed < 600; seed++)
        {
            var drawn = Drawn.From(new Random(seed));
            var (times, period) = Place(drawn.Stamps);
            var worst = times.Zip(drawn.Times, (placed, truth) => double.IsNaN(placed) ? 0 : Math.Abs(placed - truth) / Math.Max(drawn.Period, drawn.Tick)).Max();
            var dropped = times.Count(double.IsNaN);
            if (worst > (drawn.IsAmbiguous ? 1.15 : 1) || dropped > times.Length / 100 || Math.Abs((period / drawn.Period) - 1) > 0.02)
            {
                faults.Add($"{seed}: {drawn.Name}: {worst:F2} periods off, {dropped} dropped, {1000 / period:F2} Hz");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public void Jitter_and_coarse_clocks_alone_make_no_gap_and_cost_no_row()
    {
        List<string> faults = [];
        for (var seed = 0; seed < 300; seed++)
        {
            var drawn = Drawn.From(new Random(seed), lossy: false);
            var grid = Assert.Single(FormatGrid.Blocks(drawn.Stamps, ClockOf(drawn.Stamps)));

            // A clock that ticks at nearly the sampling rate slips so rarely that it looks like a loss or a doubled row.
            var beats = drawn.Tick / drawn.Period is > 0.99 and var ratio && Math.Abs(ratio - Math.Round(ratio)) < 0.01;
            if (grid.Filled + grid.Surplus > (beats ? drawn.Stamps.Length / 200 : 0))
            {
                faults.Add($"{seed}: {drawn.Name}: {grid.Filled} filled, {grid.Surplus} dropped");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public void Whole_stamps_get_the_grid_that_is_fitted_to_fractions_wherever_one_is_lost()
    {
        static string Fitted(double[] stamps)
        {
            var clock = ClockOf(stamps);
            var grid = Assert.Single(FormatGrid.Blocks(stamps, clock));
            var periods = Array.ConvertAll(stamps, stamp => stamp / clock.Period);
            return $"{grid.Start / clock.Period}: {string.Join(' ', grid.Place(periods))}";
        }

        for (var lost = 0; lost < 40; lost++)
        {
            double[] whole = [.. Enumerable.Range(0, 40).Where(row => row != lost).Select(row => 1000.0 + (2 * row))];

            Assert.Equal(lost is 0 or 39 ? 2 : null, EvenStamps.Step(whole));
            Assert.Equal(Fitted(Array.ConvertAll(whole, stamp => stamp / 4)), Fitted(whole));
        }
    }

    [Fact]
    public void Irregular_rows_go_by_their_stamps_and_time_does_not_stretch()
    {
        var random = new Random(1);
        List<double> stamps = [];
        for (var i = 0; i < 5000; i++)
        {
            // In each blink the rows come at random, in turn more and fewer than usual.
            var rows = i % 500 is < 200 or >= 250 ? -1 : random.Next(i / 500 % 2 == 0 ? 4 : 2);
            stamps.AddRange(rows < 0 ? [4.0 * i] : Enumerable.Range(0, rows).Select(_ => 4 * (i + random.NextDouble() - 0.5)).Order());
        }

        var (times, period) = Place([.. stamps]);

        Assert.Equal(4, period, 0.002);
        var errors = stamps.Zip(times, (stamp, time) => (InBlink: stamp % 2000 is >= 790 and <= 1050, Size: Math.Abs(time - stamp))).ToList();
        Assert.DoesNotContain(errors, error => !error.InBlink && !(error.Size < 4));
        Assert.DoesNotContain(errors, error => error.Size > 20);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    public void Rows_that_arrive_late_and_catch_up_stay_on_the_grid(int stall)
    {
        double[] stamps = [.. Enumerable.Range(0, 2000).Select(i => i >= 700 && i < 700 + stall ? (2.0 * (700 + stall)) - (0.01 * (700 + stall - i)) : 2.0 * i)];

        Assert.Equal(0, Place(stamps).Times.Select((time, i) => double.IsNaN(time) ? 9 : Math.Abs(time - (2.0 * i))).Max(), 0.5);
    }

    [Fact]
    public void Rows_that_arrive_in_packets_are_spread_evenly()
    {
        var random = new Random(2);
        double[] stamps = [.. Enumerable.Range(0, 3000).Select(i => (i / 10 * 20) + (0.1 * ((i % 10) + (0.5 * random.NextDouble()))))];

        var (times, period) = Place(stamps);

        Assert.Equal(2, period, 0.001);
        Assert.All(times.Zip(times.Skip(1)), pair => Assert.Equal(period, pair.Second - pair.First, 1e-6));
    }

    [Fact]
    public void Three_stamps_are_enough_for_a_rate() => Assert.Equal(100, ClockOf([10, 20, 30.5]).Rate, 3.0);

    private static FormatClock ClockOf(double[] stamps) => FormatClock.Settle([stamps], Cadence.Of([stamps]), TimeUnit.Ms, null, null);

    /// <summary>The time on the grid of each row, NaN for one that was left out.</summary>
    private static (double[] Times, double Period) Place(double[] stamps)
    {
        var clock = ClockOf(stamps);
        var times = Channels.Missing(stamps.Length);
        double[] rows = [.. Enumerable.Range(0, stamps.Length).Select(row => (double)row)];
        foreach (var grid in FormatGrid.Blocks(stamps, clock))
        {
            foreach (var (place, row) in grid.Place(rows).Index().Where(sample => !double.IsNaN(sample.Item)))
            {
                times[(int)row] = grid.Start + (place * clock.Period);
            }
        }

        return (times, clock.Period);
    }

    /// <summary>A recording's true times and its stamps, in milliseconds.</summary>
    private sealed record Drawn(string Name, double Period, double Tick, double[] Times, double[] Stamps)
    {
        /// <summary>Beside a single loss, a stamp that is off by nearly half a period fits the next place as well as its own.</summary>
        public bool IsAmbiguous { get; private init; }

        public static Drawn From(Random random, bool lossy = true)
        {
            T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
            var rate = Pick(30, 60, 90, 120, 200, 240, 250, 300, 500, 600, 800, 1000, 1200, 2000) * (1 + (Pick(0, 1e-5, 2e-3) * (random.NextDouble() - 0.5)));
            var period = 1000 / rate;
            var tick = Pick(0.001, 0.001, 1, Pick(0.6, 0.8) * period);
            var coarse = tick > 0.3 * period;
            double jitter = coarse ? Pick(0, 0.02) : Pick(0, 0.05, 0.25), lateShare = coarse ? 0 : Pick(0, 0.03);

            // Within a coarse clock's tick, frequent single losses cannot be told from a slower rate.
            var loss = !lossy ? 0 : coarse ? Pick(0, 0.002) : Pick(0, 0.01, 0.1);
            var blinks = lossy ? Pick(0, 0.002) : 0;
            List<double> times = [], stamps = [];
            var start = 1e5 * random.NextDouble();
            for (int i = 0, count = random.Next(600, 5000); times.Count < count; i++)
            {
                i += random.NextDouble() < blinks ? random.Next(5, 100) : 0;
                if (random.NextDouble() >= loss)
                {
                    times.Add(start + (i * period));
                    var error = random.NextDouble() < lateShare ? (lossy ? 0.45 : 0.55) : jitter * ((2 * random.NextDouble()) - 1);
                    stamps.Add(Math.Round((times[^1] + (error * period)) / tick) * tick);
                }
            }

            return new($"{rate:F2} Hz, tick {tick / period:F2}, jitter {jitter}, late {lateShare}, loss {loss}, blinks {blinks}", period, tick, [.. times], [.. stamps])
            {
                IsAmbiguous = loss > 0 && (coarse || lateShare > 0),
            };
        }
    }
}
