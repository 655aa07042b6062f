using FixPipe.Engine;

namespace FixPipe.Tests.Executors;

public class ClusterSettingsTests
{
    [Theory]
    [InlineData("MaxArraySize            = 1001\nSchedulerParameters     = (null)", 1001)]
    [InlineData("MaxArraySize            = 100001\nSchedulerParameters     = bf_continue,max_array_tasks=500", 500)]
    [InlineData("MaxArraySize            = 0", 0)]
    public void The_array_limit_is_the_lower_of_the_sites_two(string config, int limit) => Assert.Equal(limit, Slurm.ArrayLimit(config));

    [Theory]
    [InlineData(500, false, 10L << 20, 0)]
    [InlineData(500, false, 250L << 20, 4)]
    [InlineData(5000, false, 2500L << 20, 8)]
    [InlineData(40, true, 0, 40)]
    [InlineData(5000, true, 0, 100)]
    public void A_study_is_tens_of_jobs(int tasks, bool heavy, long bytes, int expected)
    {
        var jobs = Batching.Jobs([.. Enumerable.Range(0, tasks)], heavy, bytes, new SlurmProfile().MaxJobs);

        Assert.Equal(expected, jobs.Count);
        Assert.Equal(expected == 0 ? [] : Enumerable.Range(0, tasks), jobs.SelectMany(job => job).Order());
    }

    [Fact]
    public void Flags_override_the_profile_and_both_take_plain_units()
    {
        using var lab = new Lab();

        var profile = SlurmProfile.Load(lab.Write("site.yaml", "partition: short\naccount: eyes\ntime: 1.5 h\nsbatch: [--qos=long]"),
            [("partition", "long"), ("memory", "4 GB")]);

        Assert.Equal(["--partition=long", "--account=eyes", "--time=90", "--mem=4G", "--cpus-per-task=1", "--qos=long"], profile.Arguments());
    }

    [UnixFact]
    public void Without_Slurm_the_message_says_so_and_nothing_runs()
    {
        using var lab = new Lab();

        var result = Child.Run(lab.Folder, [.. Child.FixPipe, "run", lab.WriteStudy(), "--executor", "slurm"], ("PATH", lab.Folder), ("FIXPIPE_PROFILE", ""));

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("scontrol was not found", result.Error);
    }
}
