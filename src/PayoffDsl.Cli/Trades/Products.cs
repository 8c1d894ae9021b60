using System.Collections.Concurrent;

namespace PayoffDsl.Cli;

/// <summary>The products that a job can price, each under the job's model or market. Threads share it.</summary>
internal sealed class Products
{
    private readonly ConcurrentDictionary<Type, Product> made = [];
    private readonly ConcurrentDictionary<string, Product> named = [];

    public Products(PricingJob job)
    {
        (Job, Catalogue) = (job, new Catalogue(job.File, job.Compiled));
        Markets = job.Market is null ? null : new SharedMarkets(job.Market);
        Model = Markets is null && Catalogue.FindModel(job.Model) is { } type
            ? new Blueprint(type, Product.ModelPrefix)
            : null;
        Default = job.Payoff is not null || Catalogue.OwnTypes.Count(Catalogue.IsPayoff) == 1
            ? Of(Catalogue.FindPayoff(job.Payoff))
            : null;
    }

    public PricingJob Job { get; }

    public Catalogue Catalogue { get; }

    public Blueprint? Model { get; }

    public SharedMarkets? Markets { get; }

    /// <summary>The one that --payoff names, or the only one of the user's file.</summary>
    public Product? Default { get; }

    public IEnumerable<Product> All => Catalogue.Payoffs.Select(Of);

    public Product Of(Type type) => made.GetOrAdd(type, static (type, owner) => new Product(owner, type), this);

    public Product Named(string fullName) =>
        named.GetOrAdd(fullName, static (name, owner) => owner.Of(owner.Catalogue.FindPayoff(name)), this);

    /// <summary>Returns the product of a command that has just one.</summary>
    public Product Only()
    {
        Product only = Default ?? Of(Catalogue.FindPayoff(null));
        return only.IsContract || (Job.Model is null && Markets is null) ? only : throw new InputException(
            $"{only.Name} makes its own paths from the normals, so it takes no model. " +
            $"Leave out {(Markets is null ? "--model" : "--market")}.");
    }

    /// <summary>Returns what --set gave for something that is no parameter, such as the underlying.</summary>
    public string? Assigned(string name) => Default?.Resolve(name).Count > 0
        ? null
        : Job.Assignments.LastOrDefault(each => Names.Key(each.Name) == Names.Key(name)).Setting?.Text;

    /// <summary>Refuses a --set that none of the products takes, or that one of them cannot read.</summary>
    public void CheckAssignments(IReadOnlyList<Product> used, params string[] others)
    {
        foreach ((string typed, _) in Job.Assignments)
        {
            if (used.Count > 0 && used.All(product => product.Resolve(typed) is [])
                && Names.Matches(typed, others, name => name) is [])
            {
                throw used.FirstOrDefault(product => product.LacksModel) is { } contract
                    ? Catalogue.NoModel(contract.Payoff.Type)
                    : Names.Unknown(
                        "parameter",
                        typed,
                        [.. used.SelectMany(product => product.ParameterNames).Distinct()],
                        used is [var only] ? only.Name : "The book");
            }
        }

        foreach (Product product in used)
        {
            product.CheckSettings();
        }
    }
}
