using PayoffDsl.Generator.Analysis;
using PayoffDsl.Generator.Binding;
using PayoffDsl.Generator.Binding.Declarations;
using PayoffDsl.Generator.Binding.Methods;

namespace PayoffDsl.Generator;

/// <summary>Binds a method until its <see cref="Findings"/> are complete, and keeps the last pass.</summary>
internal sealed class BindingPasses(
    INamedTypeSymbol type, DeclarationReader declaration, SourceReader source, SiteTable sites,
    CancellationToken cancellation)
{
    private readonly Findings findings = new();

    /// <summary>Returns null if the type has errors.</summary>
    public BoundBody? Bind(List<Problem> problems)
    {
        BoundBody? body = BindUntilSettled(problems);
        return body is not null && findings.HasHiddenGreeks ? WithMoreGreeks() ?? body : body;
    }

    /// <summary>Returns null if the implementations cannot be inlined at no cost to what already works.</summary>
    private BoundBody? WithMoreGreeks()
    {
        int demands = findings.RunTimeDemands;
        findings.SeeksGreeks = true;
        try
        {
            BoundBody? body = BindUntilSettled([]);
            return body is not null && findings.RunTimeDemands == demands && PathDependenceErrors(body, false) is []
                ? body
                : null;
        }
        catch (LimitException)
        {
            return null;
        }
    }

    private BoundBody? BindUntilSettled(List<Problem> problems)
    {
        while (true)
        {
            int known = findings.Count;
            List<Problem> found = [];
            var recovery = new Recovery(sites, found, cancellation);
            findings.ForgetOpenSites();
            source.Inlined.Clear();
            BoundBody body = new MethodBinder(type, declaration, source, sites, recovery, findings).Bind();
            if (findings.Count == known && (recovery.HasFailed || findings.HasOpenSites))
            {
                List<Problem> varying = PathDependenceErrors(body, recovery.HasFailed);
                varying.ForEach(error => findings.NoteVaries(error.Site));

                // The compiler reports these itself, if it gets the method.
                found.AddRange(recovery.HasFailed ? varying : []);
            }

            if (findings.Count == known)
            {
                problems.AddRange(found);
                return recovery.HasFailed || problems.Count > 0 ? null : body;
            }
        }
    }

    /// <param name="hasGaps">Whether statements were refused, so that what they would read only seems dead.</param>
    private static List<Problem> PathDependenceErrors(BoundBody body, bool hasGaps)
    {
        Action<Block> analyse = hasGaps ? Variability.Mark : routine => Simplifier.Tidy(routine);
        return [.. Compiler.PathDependenceErrors(IrBuilder.Build(body, analyse).Routine)];
    }
}
