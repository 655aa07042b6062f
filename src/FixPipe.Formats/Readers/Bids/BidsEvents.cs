namespace FixPipe.Formats;

/// <summary>A <c>_physioevents.tsv.gz</c> file: what the tracker detected or logged, on the clock of its recording.</summary>
internal static class BidsEvents
{
    public static Train Read(DataFile file, BidsSidecar sidecar, ReadEvents step)
    {
        var sheet = sidecar.SheetOf(file);
        var physio = BidsFiles.Counterpart(file.Path, BidsFiles.Physio);
        var recording = file.Files.Contains(physio) ? file.Within(physio, data => ClockOf(data, sidecar.Text("OnsetSource"), step))
            : throw new StepException("The events' _physio.tsv.gz file, which gives their clock, is not beside them.");
        Cells onset = new(sheet.IndexOf(new("onset"), "onset"), CellKind.Number);
        Cells? Optional(CellKind kind, params string[] names) => sheet.Find(names) is { } column ? new(column, kind) : null;
        Cells? duration = Optional(CellKind.Number, "duration"), blink = Optional(CellKind.Number, "blink");
        Cells? type = Optional(CellKind.Text, "trial_type"), message = Optional(CellKind.Text, "message", "trial_type");
        sheet.Read([.. new[] { onset, duration, blink, type, message }.OfType<Cells>()]);

        var onsets = Array.ConvertAll(onset.Values, value => recording.Seconds(value));
        double[] lengths = duration is null || step.Kind == EventKind.Messages ? [.. onsets.Select(_ => double.NaN)]
            : Durations(file, duration.Values, sidecar, recording);
        var table = new Table(Events.Onset.Of(onsets), Events.Offset.Of([.. onsets.Zip(lengths, (start, length) => start + length)]),
            EventFields.Duration.Of(lengths));
        string Label(Cells? cells, int row) => cells is null || NumberParser.IsMissing(cells[row]) ? "" : cells[row];
        bool Is(string name, int row) => Label(type, row).Equals(name, StringComparison.OrdinalIgnoreCase);
        table = step.Kind switch
        {
            EventKind.Saccades => (blink is null ? table : table.With(EventFields.Blink.Of(blink.Values))).Where(row => Is("saccade", row)),
            EventKind.Fixations => table.Where(row => Is("fixation", row)),
            EventKind.Blinks => table.Where(row => Is("blink", row) || (blink?.Values[row] == 1 && type?.Labels.Contains("blink") != true)),
            _ => table.With(Messages.Text.Of([.. onsets.Select((_, row) => Label(step.Kind is null ? type ?? message : message, row))])),
        };
        var times = onsets.Where(double.IsFinite).Append(recording.Span.Start).Append(recording.Span.End).ToList();
        var lost = step.Kind is EventKind.Saccades or EventKind.Fixations ? recording.Lost : [];
        return new(Keys.Of("eye", recording.Eye.Name()), table, Coverage.Of([new(times.Min(), times.Max())]).Without(lost));
    }

    // A duration is in seconds, yet the standard's own example gives whole milliseconds like its time stamps.
    private static double[] Durations(DataFile file, double[] values, BidsSidecar sidecar, Timing recording)
    {
        var perSecond = sidecar.TimeUnitOf("duration")?.PerSecond() ?? 1;
        if (sidecar.TimeUnitOf("duration") is null && recording.PerSecond > 1 && values.Any(v => v > 10)
            && values.All(v => double.IsNaN(v) || double.IsInteger(v)))
        {
            perSecond = recording.PerSecond;
            file.Warn("The durations are whole numbers, and were taken to be in the unit of the time stamps. Give their Units in the sidecar.");
        }

        return Array.ConvertAll(values, value => value / perSecond);
    }

    // Onsets are on the clock of the column that OnsetSource names; without one they count the recording's rows from 0.
    private static Timing ClockOf(DataFile file, string? source, ReadEvents step)
    {
        var sidecar = new BidsSidecar(file, file.Path, BidsFiles.Physio);
        var sheet = sidecar.SheetOf(file);
        var rate = sidecar.Numbers("SamplingFrequency") is [> 0 and var frequency] ? frequency
            : throw new StepException("The sidecar lacks SamplingFrequency. Add it.");
        var byRow = source is "n/a";
        var column = source is null or "n/a" ? sheet.Find("timestamp", "eye_timestamp") : sheet.IndexOf(new(source), "OnsetSource");
        if (source is null && column is null)
        {
            throw new StepException("The events' sidecar lacks OnsetSource, so their clock is unknown. Add it.");
        }

        var stamps = new Cells(column ?? 0, CellKind.Number);
        var positions = new Cells(sheet.Find("x_coordinate") ?? stamps.Column, CellKind.Number);
        sheet.Read([stamps, positions]);
        var times = column is null ? [] : Array.FindAll(stamps.Values, double.IsFinite);
        double perSecond = 1;
        if (times.Length > 0)
        {
            var unit = step.TimeUnitFor(file, sidecar.TimeUnitOf(sheet.Headers[stamps.Column]));
            perSecond = Clock.Settle([times], Cadence.Of([times]), unit, null, rate).PerSecond;
        }

        double? stated = sidecar.Numbers("StartTime") is [var given] && double.IsFinite(given) ? given : null;
        var start = times.Length > 0 ? times[0] / perSecond : stated ?? 0;
        var shift = step.Zero != EventZero.Task ? 0 : (stated ?? throw new StepException("zero: task needs the sidecar's StartTime. Add it.")) - start;
        var span = new Interval(start, times.Length > 0 ? (times[^1] / perSecond) + (1 / rate) : start + (stamps.Values.Length / rate)).Shift(shift);
        double OfRow(double row) => shift + (row >= 0 && row < times.Length && double.IsInteger(row) ? times[(int)row] / perSecond : start + (row / rate));
        var loss = new TrackLoss(1 / rate, Math.Max(2.5 / rate, 0.0025));
        for (var row = 0; row < positions.Values.Length; row++)
        {
            loss.Add(OfRow(row), !double.IsNaN(positions.Values[row]));
        }

        var gaps = Intervals.Union(loss.Gaps.Where(gap => gap.Length >= 0));
        return new(sidecar.Eye, span, gaps, perSecond, byRow ? OfRow : onset => shift + (onset / perSecond));
    }

    private sealed record Timing(Eye Eye, Interval Span, List<Interval> Lost, double PerSecond, Func<double, double> Seconds);
}
