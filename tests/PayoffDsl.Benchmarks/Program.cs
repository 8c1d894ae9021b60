using BenchmarkDotNet.Running;
using PayoffDsl.Benchmarks;

switch (args)
{
    case []:
        SpeedPage.Write();
        return 0;
    case ["micro", .. var options]:
        BenchmarkRunner.Run<AsianBenchmarks>(args: options);
        return 0;
    case ["rows", .. var sections] when sections.All(Sections.All.ContainsKey):
        Sections.Measure(sections.Length > 0 ? sections : Sections.All.Keys);
        return 0;
    case ["paths", var count]:
        MemoryRows.Work(count);
        return 0;
    default:
        Console.Error.WriteLine($"""
            With no arguments, measures everything and rewrites the table in docs/speed.md.
              rows [{string.Join(' ', Sections.All.Keys)}]   prints some rows
              micro [options]   runs the Asian beside its peers under BenchmarkDotNet
            """);
        return 2;
}
