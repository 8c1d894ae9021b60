using PayoffDsl.Studies;

// Each study takes the arguments after its name, and prints Markdown.
var studies = new SortedDictionary<string, Action<string[]>>
{
    ["dynamic-coverage"] = PayoffDsl.Studies.AnnealingStudies.DynamicCoverage,
    ["search"] = PayoffDsl.Studies.AnnealingStudies.Search,
    ["tool"] = PayoffDsl.Studies.ToolStudy.Run,
    ["variants"] = PayoffDsl.Studies.AnnealingStudies.Variants,
    ["coverage"] = PricingStudies.Coverage,
    ["gain"] = PricingStudies.Gain,
    ["methods"] = PricingStudies.Methods,
    ["shift"] = PricingStudies.Shift,
    ["validation"] = ValidationStudy.Run,
};

if (args.Length == 0 || !studies.TryGetValue(args[0], out Action<string[]>? study))
{
    Console.Error.WriteLine($"Name one study: {string.Join(", ", studies.Keys)}.");
    return 2;
}

study(args[1..]);
return 0;
