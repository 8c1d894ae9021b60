using Microsoft.CodeAnalysis.CSharp;

namespace PayoffDsl.Generator.Binding.Declarations;

/// <summary>Checks that a type has the shape of a payoff, a contract or a model, and finds its members.</summary>
internal sealed class DeclarationReader
{
    public const string PayoffAttribute = "PayoffDsl.PayoffAttribute";
    public const string ModelAttribute = "PayoffDsl.ModelAttribute";

    private const string Span = "global::System.ReadOnlySpan<double>";
    private const string Scenario = "global::PayoffDsl.Scenario";
    private const string Writer = "global::PayoffDsl.ScenarioWriter";

    private readonly INamedTypeSymbol type;
    private readonly SiteTable sites;
    private readonly List<Problem> problems;
    private readonly List<string> forwarders = [];

    public DeclarationReader(INamedTypeSymbol type, bool isModel, SiteTable sites, List<Problem> problems)
    {
        (this.type, this.sites, this.problems) = (type, sites, problems);
        if (!CanBeExtended(isModel))
        {
            return;
        }

        int problemsBefore = problems.Count;
        if (!HostProject.HasLanguageOfKernels(type))
        {
            problems.Add(HostProject.LanguageTooOld(type));
        }

        DeclarationKind kind = isModel ? ReadModel() : IsContract() ? ReadContract() : ReadPayoff();
        Entry = problems.Count == problemsBefore ? Entry : null;
        if (!problems.Any(problem => problem.Rule == Rules.MemberClash))
        {
            Shell = TypeShells.Of(type, kind, forwarders);
        }
    }

    /// <summary>Null when nothing can be added to the type.</summary>
    public TypeShell? Shell { get; }

    /// <summary>The method to compile, or null when the declaration has errors.</summary>
    public IMethodSymbol? Entry { get; private set; }

    public ISymbol? Dimension { get; private set; }

    public ISymbol? Dates { get; private set; }

    private static string Code(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    private static bool IsInt(ITypeSymbol type) => type.SpecialType == SpecialType.System_Int32;

    private static bool IsListOfDoubles(ITypeSymbol type) =>
        type.AsSequence() is { Rank: 1 } sequence && sequence.Element == DataType.Double;

    private static bool CanImplementInterface(ISymbol? member) =>
        ((member as IPropertySymbol)?.GetMethod ?? member)
            is IMethodSymbol { DeclaredAccessibility: Accessibility.Public, IsStatic: false };

    private bool CanBeExtended(bool isModel)
    {
        string? flaw =
            type.Nesting().Any(outer => outer.IsFileLocal)
                ? "a 'file' type or inside one, which no other file can add to"
            : type.IsStatic ? "static"
            : type.IsRefLikeType ? "a ref struct"
            : type.TypeKind == TypeKind.Interface ? "an interface"
            : type.HasAttribute(isModel ? PayoffAttribute : ModelAttribute) ? "marked both [Payoff] and [Model]"
            : null;
        if (flaw is not null)
        {
            if (!isModel || !type.HasAttribute(PayoffAttribute))
            {
                problems.Add(new Problem(Rules.UnsuitableType, SiteTable.TypeName, type.Name, flaw));
            }

            return false;
        }

        problems.AddRange(type.Nesting()
            .SelectMany(outer => outer.Syntax().OfType<TypeDeclarationSyntax>())
            .Where(declaration => !declaration.Modifiers.Any(SyntaxKind.PartialKeyword))
            .Select(declaration => declaration.Identifier)
            .Select(name => new Problem(Rules.NotPartial, sites.Add(name.GetLocation()), name.ValueText)));
        return problems.Count == 0;
    }

    private bool IsContract() =>
        FindMethod("Evaluate", "double", Span) is null && FindMethod("Evaluate", "double", Scenario) is not null;

    private DeclarationKind ReadPayoff()
    {
        Entry = FindMethod("Evaluate", "double", Span);
        Dimension = FindValue("Dimension", IsInt);
        Forward(
            Entry,
            $"double global::PayoffDsl.IPayoff.Evaluate({Span} z)",
            "Evaluate(z)",
            "'public double Evaluate(ReadOnlySpan<double> z)' and 'public int Dimension', "
                + "or 'public double Evaluate(Scenario s)' and 'Dates'");
        Forward(
            Dimension,
            "int global::PayoffDsl.IPayoff.Dimension",
            "Dimension",
            Entry is null ? null : "'public int Dimension => ...', the number of normals in one draw");
        RefuseClashes("ValueAndGradient", "EvaluateBatch", "ValueAndGradientBatch");
        return DeclarationKind.Payoff;
    }

    private DeclarationKind ReadContract()
    {
        Entry = FindMethod("Evaluate", "double", Scenario);
        Dates = FindValue("Dates", IsListOfDoubles);
        Forward(Entry, $"double global::PayoffDsl.IContract.Evaluate({Scenario} s)", "Evaluate(s)", null);
        string dates = Dates?.ValueType() switch
        {
            _ when !HostProject.HasLanguageOfKernels(type) => "null",
            { IsReferenceType: true } => "Dates is { } given ? [.. given] : []",
            var other => other.IsImmutableArray() ? "[.. Dates.AsSpan()]" : "[.. Dates]",
        };
        Forward(
            Dates,
            "global::System.Collections.Generic.IReadOnlyList<double> global::PayoffDsl.IContract.Dates",
            dates,
            "'public double[] Dates', in years from today",
            always: true);
        ISymbol? extra = FindValue("ExtraNormals", IsInt);
        forwarders.Add($"int global::PayoffDsl.IContract.ExtraNormals => {(extra is null ? "0" : "ExtraNormals")};");
        RefuseClashes("Under");
        return DeclarationKind.Contract;
    }

    private DeclarationKind ReadModel()
    {
        Entry = FindMethod("Simulate", "void", Span, Span, Writer);
        Forward(
            Entry,
            $"void global::PayoffDsl.IModel.Simulate({Span} dates, {Span} z, {Writer} scenario)",
            "Simulate(dates, z, scenario)",
            "'public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)'");
        Forward(
            FindMethod("Dimension", "int", Span),
            $"int global::PayoffDsl.IModel.Dimension({Span} dates)",
            "Dimension(dates)",
            "'public int Dimension(ReadOnlySpan<double> dates)'");
        Forward(
            FindValue("Assets", IsInt), "int global::PayoffDsl.IModel.Assets", "Assets", "'public int Assets => ...'");
        return DeclarationKind.Model;
    }

    /// <summary>
    /// Implements an interface's member where the user's own does not, and reports it if there is none.
    /// </summary>
    private void Forward(ISymbol? member, string declaration, string call, string? wanted, bool always = false)
    {
        // In half-typed code the member may well be there, and the compiler's own errors say what is wrong with it.
        if (member is null && wanted is not null && !type.Syntax().Any(part => part.ContainsDiagnostics))
        {
            problems.Add(new Problem(Rules.MissingMember, SiteTable.TypeName, type.Name, wanted));
        }

        Entry = member is null ? null : Entry;
        if (always || !CanImplementInterface(member))
        {
            string body = member is null ? "throw new global::System.NotSupportedException()" : call;
            forwarders.Add($"{declaration} => {body};");
        }
    }

    private void RefuseClashes(params string[] names) => problems.AddRange(names
        .SelectMany(name => type.GetMembers(name))
        .Select(member => new Problem(Rules.MemberClash, sites.Add(member.Locations[0]), member.Name)));

    private IEnumerable<ISymbol> Members(string name) => type.Lineage().SelectMany(ancestor => ancestor.GetMembers(name)
        .Where(member => ancestor.Is(type) || member.DeclaredAccessibility != Accessibility.Private));

    private IMethodSymbol? FindMethod(string name, string returns, params string[] parameters) => Members(name)
        .OfType<IMethodSymbol>()
        .Where(method => method is { Arity: 0, RefKind: RefKind.None } && Code(method.ReturnType) == returns)
        .Where(method => method.Parameters.All(parameter => parameter.RefKind == RefKind.None))
        .FirstOrDefault(method => parameters.SequenceEqual(method.Parameters.Select(given => Code(given.Type))));

    private ISymbol? FindValue(string name, Func<ITypeSymbol, bool> suits) => Members(name)
        .Concat(type.PrimaryParameters().Where(parameter => parameter.Name == name))
        .Where(member => member is not IPropertySymbol { GetMethod: null })
        .FirstOrDefault(member => member.ValueType() is { } found && suits(found));
}
