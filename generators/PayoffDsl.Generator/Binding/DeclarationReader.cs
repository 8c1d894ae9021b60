using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using PayoffDsl.Generator.Bound;
using PayoffDsl.Generator.Diagnostics;

namespace PayoffDsl.Generator.Binding;

/// <summary>Checks that a type has the shape of a payoff, a contract or a model, and finds its members.</summary>
internal sealed class DeclarationReader
{
    public const string PayoffAttribute = "PayoffDsl.PayoffAttribute";
    public const string ModelAttribute = "PayoffDsl.ModelAttribute";

    private const string Span = "global::System.ReadOnlySpan<double>";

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

        DeclarationKind kind = isModel ? DeclarationKind.Model
            : FindMethod("Evaluate", "double", Span) is null && FindMethod("Evaluate", "double", "global::PayoffDsl.Scenario") is not null ? DeclarationKind.Contract
            : DeclarationKind.Payoff;
        Action readMembers = kind switch { DeclarationKind.Model => ReadModel, DeclarationKind.Contract => ReadContract, _ => ReadPayoff };
        int problemsBefore = problems.Count;
        readMembers();
        Entry = problems.Count == problemsBefore ? Entry : null;
        if (!problems.Any(problem => problem.Rule == Rules.MemberClash))
        {
            Shell = new TypeShell(
                kind,
                type.FullMetadataName(),
                FileName(type),
                type.Name,
                type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString(),
                type.Nesting().Reverse().Select(Header).ToEquatable(),
                forwarders.ToEquatable(),
                type.Lineage().SelectMany(ancestor => ancestor.MemberNames).Where(name => name.StartsWith("PrepareKernel", StringComparison.Ordinal))
                    .Concat(type.PrimaryConstructor()?.Parameters.Select(parameter => parameter.Name) ?? []).ToEquatable(),
                HidesBase: type.BaseType.Lineage().Any(ancestor => HasAttribute(ancestor, PayoffAttribute)));
        }
    }

    /// <summary>Null when nothing can be added to the type.</summary>
    public TypeShell? Shell { get; }

    /// <summary>The method to compile, or null when the declaration has errors.</summary>
    public IMethodSymbol? Entry { get; private set; }

    public ISymbol? Dimension { get; private set; }

    public ISymbol? Dates { get; private set; }

    private static bool HasAttribute(INamedTypeSymbol type, string name) => type.GetAttributes().Any(attribute => attribute.AttributeClass.FullName() == name);

    /// <summary>Roslyn ignores case in these, so a name that differs from an earlier one only in case gets a number.</summary>
    private static string FileName(INamedTypeSymbol type)
    {
        var parts = new Stack<string>([".g.cs"]);
        for (INamespaceOrTypeSymbol part = type; part.ContainingSymbol is INamespaceOrTypeSymbol outer; part = outer)
        {
            int namesakes = outer.GetMembers().OfType<INamespaceOrTypeSymbol>()
                .TakeWhile(sibling => !sibling.Is(part))
                .Count(sibling => sibling.MetadataName.Equals(part.MetadataName, StringComparison.OrdinalIgnoreCase));
            string number = namesakes == 0 ? "" : "-" + Identifiers.Number(namesakes + 1);
            parts.Push((outer is INamespaceSymbol { IsGlobalNamespace: true } ? "" : ".") + part.MetadataName + number);
        }

        return string.Concat(parts);
    }

    private static string Header(INamedTypeSymbol type)
    {
        string keyword = type.TypeKind switch
        {
            TypeKind.Struct => type.IsRecord ? "record struct" : "struct",
            TypeKind.Interface => "interface",
            _ => type.IsRecord ? "record" : "class",
        };
        IEnumerable<string> typeParameters = type.TypeParameters.Select(parameter =>
            parameter.Variance switch { VarianceKind.In => "in ", VarianceKind.Out => "out ", _ => "" } + Identifiers.Escape(parameter.Name));

        // Every name here is escaped if it is any kind of keyword: a type may be called 'record' or 'file'.
        string name = SyntaxFacts.GetContextualKeywordKind(type.Name) == SyntaxKind.None && !type.Name.All(char.IsLower) ? type.Name : "@" + type.Name;
        return $"partial {keyword} {name}{(type.Arity == 0 ? "" : $"<{string.Join(", ", typeParameters)}>")}";
    }

    private bool CanBeExtended(bool isModel)
    {
        string? flaw = type.Nesting().Any(outer => outer.IsFileLocal) ? "a 'file' type or inside one, which no other file can add to"
            : type.IsStatic ? "static"
            : type.IsRefLikeType ? "a ref struct"
            : type.TypeKind == TypeKind.Interface ? "an interface"
            : HasAttribute(type, isModel ? PayoffAttribute : ModelAttribute) ? "marked both [Payoff] and [Model]"
            : null;
        if (flaw is not null)
        {
            if (!isModel || !HasAttribute(type, PayoffAttribute))
            {
                problems.Add(new Problem(Rules.UnsuitableType, SiteTable.TypeName, type.Name, flaw));
            }

            return false;
        }

        problems.AddRange(type.Nesting()
            .SelectMany(outer => outer.DeclaringSyntaxReferences.Select(reference => reference.GetSyntax()).OfType<TypeDeclarationSyntax>())
            .Where(declaration => !declaration.Modifiers.Any(SyntaxKind.PartialKeyword))
            .Select(declaration => new Problem(Rules.NotPartial, sites.Add(declaration.Identifier.GetLocation()), declaration.Identifier.ValueText)));
        return problems.Count == 0;
    }

    private void ReadPayoff()
    {
        Entry = FindMethod("Evaluate", "double", Span);
        Dimension = FindValue("Dimension", candidate => candidate.SpecialType == SpecialType.System_Int32);
        Forward(Entry, $"double global::PayoffDsl.IPayoff.Evaluate({Span} z)", "Evaluate(z)",
            "'public double Evaluate(ReadOnlySpan<double> z)' and 'public int Dimension', or 'public double Evaluate(Scenario s)' and 'Dates'");
        Forward(Dimension, "int global::PayoffDsl.IPayoff.Dimension", "Dimension", Entry is null ? null : "'public int Dimension => ...', the number of normals in one draw");
        RefuseClashes("ValueAndGradient", "EvaluateBatch", "ValueAndGradientBatch");
    }

    private void ReadContract()
    {
        Entry = FindMethod("Evaluate", "double", "global::PayoffDsl.Scenario");
        Dates = FindValue("Dates", candidate => candidate.AsSequence() is { Rank: 1 } sequence && sequence.Element == DataType.Double);
        Forward(Entry, "double global::PayoffDsl.IContract.Evaluate(global::PayoffDsl.Scenario s)", "Evaluate(s)", null);
        string dates = Dates?.ValueType() switch
        {
            { IsReferenceType: true } => "Dates is { } given ? [.. given] : []",
            var other => other.FullName() == LanguageTypes.ImmutableArray ? "[.. Dates.AsSpan()]" : "[.. Dates]",
        };
        Forward(Dates, "global::System.Collections.Generic.IReadOnlyList<double> global::PayoffDsl.IContract.Dates", dates, "'public double[] Dates', in years from today", always: true);
        ISymbol? extra = FindValue("ExtraNormals", candidate => candidate.SpecialType == SpecialType.System_Int32);
        forwarders.Add($"int global::PayoffDsl.IContract.ExtraNormals => {(extra is null ? "0" : "ExtraNormals")};");
        RefuseClashes("Under");
    }

    private void ReadModel()
    {
        Entry = FindMethod("Simulate", "void", Span, Span, "global::PayoffDsl.ScenarioWriter");
        Forward(
            Entry,
            $"void global::PayoffDsl.IModel.Simulate({Span} dates, {Span} z, global::PayoffDsl.ScenarioWriter scenario)",
            "Simulate(dates, z, scenario)",
            "'public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario)'");
        Forward(FindMethod("Dimension", "int", Span), $"int global::PayoffDsl.IModel.Dimension({Span} dates)", "Dimension(dates)", "'public int Dimension(ReadOnlySpan<double> dates)'");
        Forward(FindValue("Assets", candidate => candidate.SpecialType == SpecialType.System_Int32), "int global::PayoffDsl.IModel.Assets", "Assets", "'public int Assets => ...'");
    }

    /// <summary>Implements an interface's member where the user's own does not, and reports it if there is none.</summary>
    private void Forward(ISymbol? member, string declaration, string call, string? wanted, bool always = false)
    {
        // In half-typed code the member may well be there, and the compiler's own errors say what is wrong with it.
        if (member is null && wanted is not null && !type.DeclaringSyntaxReferences.Any(reference => reference.GetSyntax().ContainsDiagnostics))
        {
            problems.Add(new Problem(Rules.MissingMember, SiteTable.TypeName, type.Name, wanted));
        }

        Entry = member is null ? null : Entry;
        bool isPublic = (member as IPropertySymbol)?.GetMethod is { DeclaredAccessibility: Accessibility.Public, IsStatic: false }
            || member is IMethodSymbol { DeclaredAccessibility: Accessibility.Public, IsStatic: false };
        if (always || !isPublic)
        {
            forwarders.Add($"{declaration} => {(member is null ? "throw new global::System.NotSupportedException()" : call)};");
        }
    }

    private void RefuseClashes(params string[] names) => problems.AddRange(names
        .SelectMany(name => type.GetMembers(name))
        .Select(member => new Problem(Rules.MemberClash, sites.Add(member.Locations[0]), member.Name)));

    private IEnumerable<ISymbol> Members(string name) => type.Lineage().SelectMany(ancestor => ancestor.GetMembers(name)
        .Where(member => ancestor.Is(type) || member.DeclaredAccessibility != Accessibility.Private));

    private IMethodSymbol? FindMethod(string name, string returns, params string[] parameters) => Members(name).OfType<IMethodSymbol>()
        .FirstOrDefault(method => method is { Arity: 0, RefKind: RefKind.None } && method.ReturnType.Code() == returns
            && method.Parameters.Select(parameter => parameter.RefKind == RefKind.None ? parameter.Type.Code() : "").SequenceEqual(parameters));

    private ISymbol? FindValue(string name, Func<ITypeSymbol, bool> suits) => Members(name)
        .Concat(type.PrimaryConstructor()?.Parameters.Where(parameter => parameter.Name == name) ?? [])
        .FirstOrDefault(member => member is not IPropertySymbol { GetMethod: null } && member.ValueType() is { } found && suits(found));
}
