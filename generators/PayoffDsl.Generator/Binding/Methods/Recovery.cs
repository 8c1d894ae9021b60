using System.Runtime.CompilerServices;

namespace PayoffDsl.Generator.Binding.Methods;

/// <summary>Keeps binding going after a refusal, and stops it at the limit on nesting.</summary>
internal sealed class Recovery(SiteTable sites, List<Problem> problems, CancellationToken cancellation)
{
    private int depth;

    public bool HasFailed { get; private set; }

    /// <summary>Binds something, and goes on after a refusal, so that one build reports every error.</summary>
    public bool Recover(Action bind)
    {
        int outerDepth = depth;
        try
        {
            bind();
            return true;
        }
        catch (RefusalException refusal)
        {
            (HasFailed, depth) = (true, outerDepth);
            problems.AddRange(refusal.ToProblem(sites) is { } problem ? [problem] : []);
            return false;
        }
    }

    /// <summary>Binds something that may be outside the language, and reports nothing if it is.</summary>
    public bool Attempt(Action bind) => Withhold(bind) is null;

    /// <summary>Binds something, and returns its errors instead of reporting them, or null if it has none.</summary>
    public List<Problem>? Withhold(Action bind)
    {
        (int known, bool hadFailed) = (problems.Count, HasFailed);
        HasFailed = false;
        Recover(bind);
        List<Problem>? found = HasFailed ? problems.GetRange(known, problems.Count - known) : null;
        problems.RemoveRange(known, problems.Count - known);
        HasFailed = hadFailed;
        return found;
    }

    public void Report(IEnumerable<Problem> withheld)
    {
        problems.AddRange(withheld);
        HasFailed = true;
    }

    public void Descend()
    {
        cancellation.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (++depth > PayoffSizeLimits.Nesting)
        {
            throw new LimitException(
                $"its statements, expressions and calls nest more than {PayoffSizeLimits.Nesting} deep");
        }
    }

    public void Ascend() => depth--;
}
