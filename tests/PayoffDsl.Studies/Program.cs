using PayoffDsl.Studies;

// Each study prints Markdown. Beside it are the payoffs among which its arguments may choose.
var studies = new SortedDictionary<string, (Action<StudyArguments> Run, IReadOnlyList<KnownPayoff> Payoffs)>
{
    ["coverage"] = (PricingStudies.Coverage, KnownPayoff.All),
    ["dynamic-coverage"] = (AnnealingStudies.DynamicCoverage, AnnealingStudies.DynamicPayoffs),
    ["gain"] = (PricingStudies.Gain, KnownPayoff.OfSuite),
    ["methods"] = (PricingStudies.Methods, KnownPayoff.All),
    ["search"] = (AnnealingStudies.Search, KnownPayoff.OfSuite),
    ["shift"] = (PricingStudies.Shift, KnownPayoff.OfSuite),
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
    string names = string.Join(", ", study.Payoffs.Select(known => known.Name));
    string choice = names.Length > 0 ? $" and any of {names}" : "";
    Console.Error.WriteLine($"{name} takes one positive number{choice}, but got '{string.Join(' ', words)}'.");
    return 2;
}

study.Run(arguments);
return 0;
