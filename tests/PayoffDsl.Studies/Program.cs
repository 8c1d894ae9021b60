using PayoffDsl.Studies;
using PayoffDsl.Tests.Stepping;
using PayoffDsl.Tests.Stopping;

static string[] Names(IEnumerable<KnownPayoff> payoffs) => [.. payoffs.Select(known => known.Name)];
string[] all = Names(KnownPayoff.All), suite = Names(KnownPayoff.OfSuite);
string[] jumps = [.. KnownJump.All.Select(known => known.Name)];

// Each study prints Markdown. Beside it are the payoffs among which its arguments may choose.
var studies = new SortedDictionary<string, (Action<StudyArguments> Run, string[] Payoffs)>
{
    ["cluster"] = (ClusterStudy.Run, []),
    ["coverage"] = (PricingStudies.Coverage, all),
    ["dynamic-coverage"] = (AnnealingStudies.DynamicCoverage, Names(AnnealingStudies.DynamicPayoffs)),
    ["exercise"] = (ExerciseStudies.Prices, [.. ExerciseCases.All.Keys]),
    ["exercise-coverage"] = (ExerciseStudies.Coverage, ["put", "note"]),
    ["exercise-puts"] = (ExerciseStudies.TwentyPuts, []),
    ["gain"] = (PricingStudies.Gain, suite),
    ["heston-greeks"] = (StepStudies.Greeks, StepStudies.FellerRatios),
    ["heston-pde"] = (StepStudies.Pde, []),
    ["jump-coverage"] = (JumpStudies.Coverage, jumps),
    ["jump-gain"] = (JumpStudies.Gain, jumps),
    ["jump-greeks"] = (JumpStudies.Greeks, jumps),
    ["methods"] = (PricingStudies.Methods, [.. suite, .. Names(KnownPayoff.OfAwkward)]),
    ["search"] = (AnnealingStudies.Search, suite),
    ["shift"] = (PricingStudies.Shift, suite),
    ["step-coverage"] = (StepStudies.Coverage, [.. SteppedCases.All.Keys]),
    ["step-defaults"] = (StepStudies.Defaults, [.. SteppedCases.All.Keys]),
    ["tool"] = (ToolStudy.Run, []),
    ["validation"] = (ValidationStudy.Run, []),
    ["variants"] = (AnnealingStudies.Variants, []),
};

if (args is not [var name, .. var words] || !studies.TryGetValue(name, out var study))
{
    Console.Error.WriteLine($"Name one study: {string.Join(", ", studies.Keys)}.");
    return 2;
}

if (StudyArguments.Parse(words, study.Payoffs) is not { } arguments)
{
    string names = string.Join(", ", study.Payoffs);
    string choice = names.Length > 0 ? $" and any of {names}" : "";
    Console.Error.WriteLine($"{name} takes one positive number{choice}, but got '{string.Join(' ', words)}'.");
    return 2;
}

study.Run(arguments);
return 0;
