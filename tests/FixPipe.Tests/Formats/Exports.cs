using System.Text;
using Parquet;
using Parquet.Schema;
using static FixPipe.Tests.Formats.Reading;

namespace FixPipe.Tests.Formats;

/// <summary>Small made-up files in the layouts of the trackers' exports.</summary>
internal static class Exports
{
    public const string AscHead = "** CONVERTED FROM simulated.edf\n** VERSION: EYELINK II 1\nMSG\t10 DISPLAY_COORDS 0 0 1023 767\nMSG\t20 !CAL "
        + "coefficients\n   5276.9  200.85 -27.053  1.0835\n";

    public const string Tobii = """
        Recording timestamp [ms];Sensor;Participant name;Recording resolution height [px];Recording resolution width [px];Event;Event value;Gaze point left X [DACS mm];Gaze point left X [DACS px];Gaze point left Y [DACS px];Gaze point right X [DACS px];Gaze point right Y [DACS px];Validity left;Validity right
        0;;P1;768;1024;RecordingStart;;;;;;;;
        10;Eye Tracker;P1;768;1024;;;1;511,5;383,5;767,5;127,5;Valid;Valid
        14;Mouse;P1;768;1024;;;;;;;;;
        20;Eye Tracker;P1;768;1024;;;1;511,5;383,5;767,5;127,5;Invalid;Valid
        25;;P1;768;1024;ImageStimulusStart;cross;;;;;;;
        30;Eye Tracker;P1;768;1024;;;;511,5;383,5;;;Valid;Invalid

        """;

    public const string Smi = "## [iView]\n## Sample Rate:\t250\n## Calibration Area:\t1024\t768\n## Stimulus Dimension [mm]:\t400\t300\n## Head Distance "
        + "[mm]:\t600\n## \n"
        + "Time\tType\tTrial\tR POR X [px]\tR POR Y [px]\tTrigger\n1000000\tMSG\t1\t# Message: "
        + "TRIAL 4\n1000000\tSMP\t1\t767.50\t383.50\t0\n1004000\tSMP\t1\t0.00\t0.00\t0\n"
        + "1006000\tMSG\t1\t# Message: other\n1008000\tSMP\t1\t0.00\t383.50\t0\n1012000\tSMP\t1\t511.50\t383.50\t0\n";

    public const string Pupil = "gaze_timestamp,world_index,confidence,norm_pos_x,norm_pos_y,base_data\n"
        + "100.00,0,0.9,0.75,0.5,a b\n100.02,0,1.0,0.5,1.0,a b\n100.01,0,0.3,0.1,0.1,a b\n100.03,0,0.6,0.5,0.5,a b\n";

    public static string Neon { get; } =
        "section id,recording id,timestamp [ns],gaze x [px],gaze y [px],worn,fixation id,blink id,azimuth [deg],elevation [deg]\n"
        + Rows(6, i => $"s,r,{1_700_000_000_123_456_789 + (i * 5_000_001L)},800.5,600.5,{(i == 1 ? "0.0" : "1.0")},,{(i == 2 ? "1" : "")},{i + 0.5},-2.5");

    public static string Asc { get; } = AscHead + "MSG\t990 TRIALID 7\n"
        + Block(1000, "LEFT\tRIGHT", 500, Rows(10, i => $"{1000 + (2 * i)}\t  551.5\t  343.5\t  900.0\t  511.5\t  383.5\t  910.0\t.....")
        + "SSACC L  1002\nESACC L  1002\t1008\t8\t  501.5\t  371.5\t  488.7\t  370.5\t   0.37\t     54\nMSG\t1012 4 TARGET on\n"
        + "SSACC R  1010\nSBLINK R 1012\nEBLINK R 1012\t1014\t4\nESACC R  1010\t1016\t8\t  501.5\t  371.5\t   .\t   .\t   .\t    900\n");

    public static string Block(int start, string eyes, int rate, string body, string type = "GAZE", bool ends = true) =>
        $"START\t{start} \t{eyes}\tSAMPLES\tEVENTS\nPRESCALER\t1\nSAMPLES\t{type}\t{eyes}\tRATE\t{rate}.00\tTRACKING\tCR\n{body}"
        + (ends ? $"END\t{start + 500} \tSAMPLES\tEVENTS\tRES\t  40.00\t  20.00\n" : "");

    public static string OneEye(int start, int count, string rest = "\t...") => Rows(count, i => $"{start + (2 * i)}\t  551.5\t  343.5\t  900.0{rest}");

    /// <summary>A dataset whose right eye starts a sample late, with most of its description at the top. Returns the folder of the data.</summary>
    public static string Bids(Lab lab)
    {
        const string Stem = "study/sub-01/beh/sub-01_task-fix";
        lab.Write("study/dataset_description.json", "{}");
        lab.Write("study/task-fix_physio.json", """
            {"SamplingFrequency": 500, "StartTime": 0, "PhysioType": "eyetrack", "RecordedEye": "left", "Columns": ["timestamp", "x_coordinate", "y_coordinate"],
             "timestamp": {"Units": "ms"}, "x_coordinate": {"Units": "pixel"}}
            """);
        lab.Write("study/task-other_physio.json", """{"SamplingFrequency": 1}""");
        lab.Write("study/task-fix_events.json", """
            {"StimulusPresentation": {"ScreenDistance": 0.6, "ScreenSize": [0.4, 0.3], "ScreenResolution": [1024, 768], "ScreenOrigin": ["bottom", "left"]}}
            """);
        lab.Write("study/task-fix_physioevents.json", """{"Columns": ["onset", "duration", "trial_type", "message"], "OnsetSource": "timestamp"}""");
        lab.Write($"{Stem}_recording-eye2_physio.json", """{"RecordedEye": "right"}""");
        lab.Write($"{Stem}_recording-eye1_physio.tsv.gz", Gzip("1000\t767.5\t639.5\n1002\tn/a\tn/a\n1004\t511.5\t383.5\n"));
        lab.Write($"{Stem}_recording-eye2_physio.tsv.gz", Gzip("1002\t255.5\t383.5\n1004\t511.5\t383.5\n"));
        lab.Write($"{Stem}_recording-eye1_physioevents.tsv.gz", Gzip("990\tn/a\tn/a\t\"TRIAL 3\"\n1002\t0.002\tsaccade\tn/a\n"));
        return "study/sub-01/beh";
    }

    public static string Phy(Lab lab)
    {
        lab.Write("sorted/params.py", "import os\nos.remove('spike_times.npy')\nsample_rate = 30_000.  # Hz\n");
        lab.Write("sorted/spike_times.npy", Npy("<u8", "(4, 1)", [.. new long[] { 3000, 6000, 15000, 30000 }.SelectMany(BitConverter.GetBytes)]));
        lab.Write("sorted/spike_clusters.npy", Npy("<i4", "(4,)", [.. new[] { 12, 2, 12, 12 }.SelectMany(BitConverter.GetBytes)]));
        lab.Write("sorted/cluster_group.tsv", "cluster_id\tgroup\n12\tgood\n");
        return "sorted";
    }

    /// <summary>Two trials in a row group each, with nanosecond stamps and a null.</summary>
    public static async Task<byte[]> Parquet()
    {
        DataField[] fields = [new DataField<long>("time_ns"), new DataField<double>("x"), new DataField<float?>("y"), new DataField<string>("subject"),
            new DataField<short>("trial")];
        using var bytes = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), bytes))
        {
            for (short trial = 1; trial <= 2; trial++)
            {
                var rows = Enumerable.Range((4 * trial) - 3, 4).ToList();
                using var group = writer.CreateRowGroup();
                await group.WriteAsync<long>(fields[0], rows.Select(i => 1_700_000_000_123_456_789 + (2_000_000 * (i - 1))).ToArray().AsMemory());
                await group.WriteAsync<double>(fields[1], rows.Select(i => i / 4.0).ToArray().AsMemory());
                await group.WriteAsync<float>(fields[2], rows.Select(i => i == 3 ? null : (float?)-i / 8).ToArray().AsMemory());
                await group.WriteAsync(fields[3], rows.ConvertAll(_ => "02"));
                await group.WriteAsync<short>(fields[4], rows.Select(_ => trial).ToArray().AsMemory());
            }
        }

        return bytes.ToArray();
    }

    public static byte[] Npy(string type, string shape, byte[] data) =>
        [0x93, .. "NUMPY"u8, 1, 0, 118, 0,
            .. Encoding.ASCII.GetBytes($"{{'descr': '{type}', 'fortran_order': False, 'shape': {shape}, }}".PadRight(117) + "\n"), .. data];
}
