using System.Diagnostics;

namespace PayoffDsl.Cli.Tests.Clusters;

public sealed class MembershipTests : ClusterTest
{
    // The rows sleep until the test hurries them, so the run lasts for as long as workers take to come and go.
    private const int Rows = 600, Milliseconds = 500;

    [LongFact]
    public void WorkersMayJoinAndDieDuringARun()
    {
        string expected = Expected(Rows, Milliseconds);
        StartedWorker first = StartWorker();
        Process client = StartClient($"{Moody} --out out.csv {first.Flags}");
        Until(() => first.Rows > 0);
        StartedWorker second = StartWorker("--join", first.Address), third = StartWorker("--join", first.Address);
        Until(() => second.Rows > 2 && third.Rows > 2);
        Kill(second.Process);
        first.Hurry();
        third.Hurry();
        Finish(client).Succeeded();
        Assert.Equal(expected, Read("out.csv"));
        Assert.False(File.Exists(PathOf("out.csv.resume")));
        Assert.Single(first.Said.Split('\n'), "Took a job.");
    }

    [LongFact]
    public void TwoWorkersAndThreeGiveTheLocalOutput()
    {
        WriteBook(40, 20);
        RunResult local = Run(Moody).Succeeded();
        StartedWorker first = StartWorker(), second = StartWorker("--join", first.Address);
        Assert.Equal(local, Run($"{Moody} {first.Flags}"));
        StartWorker("--join", first.Address);
        Assert.Equal(local, Run($"{Moody} {second.Flags}"));
        Finish(StartClient($"worker --key key.pfx --port {FreePorts()} --join {second.Address}"))
            .Ended(2, "must name the first worker");
    }

    [LongFact]
    public void WhenAllWorkersDieALocalRunGoesOnFromTheFinishedRows()
    {
        string expected = Expected(Rows, Milliseconds);
        StartedWorker only = StartWorker();
        Process client = StartClient($"{Moody} --out out.csv {only.Flags}");
        Until(() => only.Rows > 4);
        Kill(only.Process);
        Finish(client).Ended(1, "Every worker was lost", "out.csv.partial", "--resume");
        Assert.StartsWith(Read("out.csv.partial"), expected);
        Write("hurry", "");
        Run($"{Moody} --out out.csv --resume").Ended(0, "Going on from");
        Assert.Equal(expected, Read("out.csv"));
    }

    [LongFact]
    public void AKilledClientKeepsTheRowsThatPassedASlowOne()
    {
        StartedWorker first = StartWorker(), second = StartWorker("--join", first.Address);
        Write("book.csv", "Strike,Mood\n0,Hangs\n" + string.Concat(Enumerable.Repeat("1,Calm\n", 20)));
        Process client = Own(StartClient($"{Moody} --out out.csv {first.Flags}"));
        Until(() => new FileInfo(PathOf("out.csv.resume")) is { Exists: true, Length: > 2000 });
        Kill(client);
        Assert.Contains("\"Result\"", Read("out.csv.resume"));
        Assert.DoesNotContain("\"Row\":0,", Read("out.csv.resume"));
        Assert.True(first.Rows > 0 && second.Rows > 0);
    }

    [RedisFact]
    public void UnderRedisEvenTheFirstWorkerMayDie()
    {
        string expected = Expected(Rows, Milliseconds);
        string[] membership = ["--membership", Environment.GetEnvironmentVariable(RedisFactAttribute.Variable)];
        StartedWorker first = StartWorker(membership), second = StartWorker(membership);
        Process client = StartClient($"{Moody} --out out.csv {first.Flags}");
        Until(() => first.Rows > 2 && second.Rows > 2);
        Kill(first.Process);
        second.Hurry();
        Finish(client).Succeeded();
        Assert.Equal(expected, Read("out.csv"));

        expected = Expected(5, 0);
        Run($"{Moody} --out out.csv --key key.pfx", membership).Succeeded();
        Assert.Equal(expected, Read("out.csv"));
    }
}

/// <summary>
/// A test that runs when this variable has the address of an empty Redis server, as it has in <c>.ci/run</c>.
/// </summary>
internal sealed class RedisFactAttribute : FactAttribute
{
    public const string Variable = "PAYOFFDSL_REDIS";

    public RedisFactAttribute() =>
        Skip = Environment.GetEnvironmentVariable(Variable) is null
            ? $"Set {Variable} to a Redis server's address."
            : null;
}
