namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Finds the calls of <c>[Conditional]</c> methods that the C# compiler leaves out.</summary>
internal static class ConditionalCalls
{
    public static bool IsOmitted(IInvocationOperation call)
    {
        List<string> symbols = [.. Conditions(call.TargetMethod)];
        return symbols.Count > 0 && !symbols.Any(symbol => IsDefined(symbol, call.Syntax.SyntaxTree));
    }

    private static IEnumerable<string> Conditions(IMethodSymbol method) => method.OverriddenMethod is { } overridden
        ? Conditions(overridden)
        : method.GetAttributes()
            .Where(attribute => attribute.AttributeClass.IsNamed("System.Diagnostics", "ConditionalAttribute"))
            .SelectMany(attribute => attribute.ConstructorArguments.Select(argument => argument.Value))
            .OfType<string>();

    private static bool IsDefined(string symbol, SyntaxTree file)
    {
        bool isDefined = file.Options.PreprocessorSymbolNames.Contains(symbol);

        // These directives can only come before a file's first token.
        foreach (SyntaxTrivia trivia in file.GetRoot().GetLeadingTrivia())
        {
            isDefined = trivia.GetStructure() switch
            {
                DefineDirectiveTriviaSyntax { IsActive: true } define when define.Name.ValueText == symbol => true,
                UndefDirectiveTriviaSyntax { IsActive: true } undefine when undefine.Name.ValueText == symbol => false,
                _ => isDefined,
            };
        }

        return isDefined;
    }
}
