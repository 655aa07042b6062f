using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FixPipe.Steps.Signal;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace FixPipe.Steps.EventTiming;

/// <summary>
/// Welch's spectrum of events, summed over the events themselves at just the frequencies k / T that are wanted.
/// Each event enters one untapered sum, that of its half window. A window's transform is that of its first half plus (−1)^k times
/// that of its second, and Hamming's taper is then a mix of three neighbouring frequencies.
/// Four stretches of the recording go side by side in fixed lanes, so the result does not depend on the machine's vector width.
/// </summary>
internal sealed class WelchSpectrum
{
    /// <summary>∫w² / T for w = 0.54 − 0.46 cos(2πt / T).</summary>
    public const double TaperPower = (0.54 * 0.54) + (0.46 * 0.46 / 2);

    private const int MostHalves = 10_000_000;

    // The recurrence over frequencies starts afresh this often, which keeps its error near 10⁻¹³.
    private const int Tile = 64;

    private readonly Half[] halves;
    private readonly List<GappedWindow> gapped = [];
    private readonly double window;

    public WelchSpectrum(Trains trains, double window)
    {
        if (2 * trains.Spans.Sum(train => train.Span.Length) / window > MostHalves)
        {
            throw new StepException($"A window of {Quantity.Time(window)} cuts {Quantity.Time(trains.Duration)} into too many pieces. Lengthen it.");
        }

        int HalvesIn(Interval span) => (int)Sampling.WindowsIn(span, window / 2, trains.ClockError) is > 1 and var count ? count : 0;
        (this.window, halves) = (window, new Half[trains.Spans.Sum(s => HalvesIn(s.Span))]);
        var at = 0;
        foreach (var train in trains.Spans)
        {
            var (span, onsets, _) = train;
            for (int h = 0, first = 0, count = HalvesIn(span); h < count; h++, at++)
            {
                var (start, stop) = (span.Start + (h * window / 2), span.Start + ((h + 1) * window / 2));
                var clockError = Math.Min(1.01 * trains.ClockError * (stop - span.Start), window / 200);
                var end = EndOf(onsets, first, stop - trains.Slack - clockError);
                var whole = h > 0 && train.Covers(new(halves[at - 1].Start, stop), trains.Slack);
                halves[at] = new(onsets[first..end], start, whole);
                if (h > 0 && !whole)
                {
                    gapped.Add(new(train, new(halves[at - 1].Start, stop), halves[at - 1].Onsets.Concat(halves[at].Onsets)));
                }

                Duration += train.HasGaps ? train.ObservedIn(new(start, stop)).Sum(stretch => stretch.Length) : window / 2;
                (Windows, Events, first) = (Windows + (h > 0 ? 1 : 0), Events + end - first, end);
            }
        }
    }

    public int Windows { get; }

    /// <summary>How many events lie in a whole window.</summary>
    public long Events { get; }

    /// <summary>The time observed in whole windows.</summary>
    public double Duration { get; }

    /// <summary>T′ = (∫w)² / ∫w², over the time observed: a sinusoid in the rate adds its squared amplitude times T′ / 4 to the power.</summary>
    public double EffectiveLength =>
        window * (((Windows - gapped.Count) * 0.54 * 0.54) + gapped.Sum(part => part.Taper * part.Taper)) / TotalTaperPower;

    private double TotalTaperPower => ((Windows - gapped.Count) * TaperPower) + gapped.Sum(part => part.TaperPower);

    /// <summary>The power at first / T, (first + 1) / T and so on.</summary>
    public double[] Power(int first, int count, CancellationToken cancellation = default)
    {
        var power = new double[count];
        for (var done = 0; done < count; done += Tile)
        {
            cancellation.ThrowIfCancellationRequested();
            Fill(power.AsSpan(done, Math.Min(Tile, count - done)), first + done);
        }

        return power;
    }

    // The stack is aligned to half a vector, and a store that straddles two cache lines is slow.
    private static Span<Phasors> Aligned(Span<Phasors> memory)
    {
        var address = Unsafe.ByteOffset(ref Unsafe.NullRef<Phasors>(), ref memory[0]);
        return MemoryMarshal.Cast<byte, Phasors>(MemoryMarshal.AsBytes(memory)[(int)(-address & 63)..]);
    }

    private static int EndOf(ReadOnlySpan<double> onsets, int first, double limit)
    {
        while (first < onsets.Length && onsets[first] < limit)
        {
            first++;
        }

        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddWindows(ReadOnlySpan<Phasors> early, ReadOnlySpan<Phasors> late, int first, Lanes events, Lanes whole, Span<Lanes> sums)
    {
        var sign = Vector256.Create(first % 2 == 0 ? 1.0 : -1.0);
        Phasors below = early[0] + (late[0] * -sign), middle = early[1] + (late[1] * sign);
        for (var i = 0; i < sums.Length; i++)
        {
            sign = -sign;
            var above = early[i + 2] + (late[i + 2] * sign);
            var tapered = (middle * Vector256.Create(0.54)) + ((below + above) * Vector256.Create(-0.23));

            // The window's mean rate shows only at the two lowest frequencies.
            var real = first + i > 1 ? tapered.Re : tapered.Re - (events * (first + i == 0 ? 0.54 : -0.23));
            sums[i] += whole * ((real * real) + (tapered.Im * tapered.Im));
            (below, middle) = (middle, above);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Span<double> power, int first)
    {
        var both = Aligned(stackalloc Phasors[(2 * power.Length) + 5]);
        Span<Phasors> early = both[..(power.Length + 2)], late = both.Slice(early.Length, early.Length);
        Span<Lanes> sums = stackalloc Lanes[power.Length];
        var (stride, earlyEvents) = ((halves.Length + 2) / 4, Lanes.Zero);

        // Each lane ends with the half at which the next begins.
        for (var step = 0; step <= stride; step++)
        {
            Half a = At(step), b = At(step + stride), c = At(step + (2 * stride)), d = At(step + (3 * stride));
            var events = Vector256.Create((double)a.Onsets.Count, b.Onsets.Count, c.Onsets.Count, d.Onsets.Count);
            var starts = Vector256.Create(a.Start, b.Start, c.Start, d.Start);
            late.Clear();
            for (int i = 0, most = Math.Max(Math.Max(a.Onsets.Count, b.Onsets.Count), Math.Max(c.Onsets.Count, d.Onsets.Count)); i < most; i += 2)
            {
                Lanes one = Vector256.Create(a[i], b[i], c[i], d[i]), other = Vector256.Create(a[i + 1], b[i + 1], c[i + 1], d[i + 1]);
                Phasors.AddHarmonics((one - starts) / window, (other - starts) / window, events - Vector256.Create((double)i), first - 1, late);
            }

            var whole = Vector256.Create(a.Weight, b.Weight, c.Weight, d.Weight);
            AddWindows(early, late, first, earlyEvents + events, step == 0 ? Lanes.Zero : whole, sums);
            late.CopyTo(early);
            earlyEvents = events;
        }

        foreach (var part in gapped)
        {
            part.AddTo(power, first);
        }

        var scale = TotalTaperPower * window;
        for (var i = 0; i < power.Length; i++)
        {
            power[i] = (power[i] + (sums[i][0] + sums[i][1] + (sums[i][2] + sums[i][3]))) / scale;
        }
    }

    private Half At(int index) => index < halves.Length ? halves[index] : default;

    /// <summary>Half a window. It ends one unless it is the first of its span, or that window has a gap.</summary>
    private readonly record struct Half(ArraySegment<double> Onsets, double Start, bool EndsWindow)
    {
        public double Weight => EndsWindow ? 1 : 0;

        /// <summary>An onset, or a harmless stand-in for a lane that has run out of them.</summary>
        public double this[int index]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => index < Onsets.Count ? Onsets[index] : Start;
        }
    }
}
