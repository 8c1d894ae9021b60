using System.Collections.Immutable;
using PayoffDsl.Generator.Binding.Idioms.Objects;
using PayoffDsl.Generator.Binding.Idioms.Places;
using PayoffDsl.Generator.Binding.Values;
using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Idioms.Collections;

/// <summary>The table of LINQ's operators. A query becomes one loop, with its lambdas inlined.</summary>
internal sealed class QueryBinder
{
    private readonly BinderParts core;
    private readonly Invoker invoker;
    private readonly Sources sources;
    private readonly Projections projections;
    private readonly Filters filters;
    private readonly Sorting sorting;
    private readonly Reductions reductions;
    private readonly Searches searches;

    public QueryBinder(BinderParts core, Invoker invoker, Tables tables, Sources sources)
    {
        (this.core, this.invoker, this.sources) = (core, invoker, sources);
        filters = new(core, tables, sources);
        projections = new(core, tables, sources, filters);
        sorting = new(core, tables, sources);
        reductions = new(core, tables);
        searches = new(core, tables, filters, sorting);
    }

    /// <summary>Whether it is an operator of LINQ, or a method of arrays or lists that does the same as one.</summary>
    public static bool Covers(IMethodSymbol method) => method.ContainingType.FullName() switch
    {
        "System.Linq.Enumerable" or "System.Linq.ImmutableArrayExtensions" => true,
        "System.Array" or "System.Collections.Generic.List" => method.Name is "Exists" or "TrueForAll" or "ForEach"
            or "ConvertAll" or "Find" or "FindAll" or "FindLast",
        "System.MemoryExtensions" =>
            method is { Name: "Contains", Parameters: [_, { Type: var item }] } && item.AsScalar() is not null,
        _ => false,
    };

    public Term Bind(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        object? own = call.Instance is null ? null : sources.Bind(call.Instance);
        var arguments = new object[method.Parameters.Length];
        foreach (IArgumentOperation argument in call.Arguments)
        {
            arguments[argument.Parameter!.Ordinal] = BindArgument(argument);
        }

        return Apply(method, own is null ? [.. arguments] : [own, .. arguments], call.Location());
    }

    /// <param name="arguments">Each is a query, a lambda or a term.</param>
    public Term Apply(IMethodSymbol method, ImmutableArray<object> arguments, Location location)
    {
        ITypeSymbol result = core.Types.Resolve(method.ReturnType);
        return Deferred(method.Name, arguments, result.EnumeratedType(), location)
            ?? sources.Lookahead.Pass(() => Immediate(method, arguments, result, location))
            ?? throw new RefusalException(
                Rules.Linq, location, $"this form of '{method.Describe()}'", "Write it as a 'for' or 'foreach' loop");
    }

    private object BindArgument(IArgumentOperation argument)
    {
        ITypeSymbol declared = argument.Parameter!.OriginalDefinition.Type;
        IOperation value = argument.Value;
        return declared.TypeKind == TypeKind.Delegate
            ? new QueryLambda(core, invoker, core.Binder.Bind(value), core.Types.Resolve(value.Type!), value.Location())
            : (declared.ItemType() ?? declared.EnumeratedType()) is null ? core.Binder.Bind(value)
            : sources.Bind(value);
    }

    private QueryTerm? Deferred(
        string name, ImmutableArray<object> arguments, ITypeSymbol? item, Location at) => (name, arguments) switch
        {
            ("Range", [ScalarTerm start, ScalarTerm count]) => projections.Generate(
                item!, count.Operand, index => new ScalarTerm(core.Code.Compute(Op.Add, start.Operand, index))),
            ("Repeat", [Term value, ScalarTerm count]) => projections.Generate(item!, count.Operand, _ => value),
            ("Empty", []) => new(item!, _ => new(_ => { }, Int(0))),
            ("AsEnumerable", [QueryTerm source]) => source,
            ("Select", [QueryTerm source, QueryLambda selector]) => projections.Select(source, selector),
            ("SelectMany", [QueryTerm source, QueryLambda selector, .. var rest]) =>
                projections.SelectMany(source, selector, (QueryLambda?)rest.FirstOrDefault(), item!),
            ("Zip", [QueryTerm first, QueryTerm second, .. ([] or [QueryLambda]) and var rest]) =>
                projections.Zip(first, second, (QueryLambda?)rest.FirstOrDefault(), item!, at),
            ("Concat", [QueryTerm first, QueryTerm second]) => projections.Concat(first, second),
            ("Append", [QueryTerm source, Term last]) => projections.Concat(source, Projections.Single(item!, last)),
            ("Prepend", [QueryTerm source, Term first]) => projections.Concat(Projections.Single(item!, first), source),
            ("DefaultIfEmpty", [QueryTerm source, .. var rest]) =>
                projections.DefaultIfEmpty(source, Default(rest, item!, at)),
            ("Where", [QueryTerm source, QueryLambda predicate]) => filters.Where(source, predicate),
            ("TakeWhile", [QueryTerm source, QueryLambda predicate]) => filters.TakeWhile(source, predicate),
            ("SkipWhile", [QueryTerm source, QueryLambda predicate]) => filters.SkipWhile(source, predicate),
            (_, [QueryTerm source, ScalarTerm { Operand: { Type.IsOpaque: false } count }]) => name switch
            {
                "Skip" => filters.Skip(source, count),
                "Take" => filters.Take(source, count),
                "SkipLast" => filters.SkipLast(source, count, at),
                "TakeLast" => filters.TakeLast(source, count, at),
                _ => null,
            },
            ("Reverse", [QueryTerm source]) => filters.Reverse(source, at),
            ("Order" or "OrderDescending", [QueryTerm source]) => sorting.Order(source, [Key(name, null, at)], at),
            ("OrderBy" or "OrderByDescending", [QueryTerm source, QueryLambda key]) =>
                sorting.Order(source, [Key(name, key, at)], at),
            ("ThenBy" or "ThenByDescending", [QueryTerm { Ordering: var (source, keys) }, QueryLambda key]) =>
                sorting.Order(source, [.. keys, Key(name, key, at)], at),
            _ => null,
        };

    private Term? Immediate(IMethodSymbol method, ImmutableArray<object> arguments, ITypeSymbol result, Location at)
    {
        if (arguments is not [QueryTerm source, .. var rest])
        {
            return null;
        }

        string name = method.Name;
        Term Collect(QueryTerm items) =>
            result is IArrayTypeSymbol ? sources.ToArray(items, at) : sources.ToList(items, at);
        Operand Not(Operand holds) => core.Code.Compute(Op.Not, holds);
        bool isLast = name.Contains("Last");
        return (name, rest) switch
        {
            ("ToArray" or "ToList", []) => Collect(source),
            ("ConvertAll", [QueryLambda selector]) => Collect(projections.Select(source, selector)),
            ("FindAll", [QueryLambda predicate]) => Collect(filters.Where(source, predicate)),
            ("Sum" or "Average" or "Min" or "Max", []) => reductions.OfNumbers(name, source, at),
            ("Sum" or "Average" or "Min" or "Max", [QueryLambda selector]) =>
                reductions.OfNumbers(name, projections.Select(source, selector), at),
            ("MinBy" or "MaxBy", [QueryLambda key]) => searches.Best(
                source,
                Key(name, key, at),
                result.IsReferenceType || result.IsNullable() ? Default([], result, at) : null,
                at),
            ("Count", []) => reductions.Count(source, isInOrder: false),
            ("Count", [QueryLambda predicate]) => reductions.Count(filters.Where(source, predicate), isInOrder: true),
            ("Aggregate", [QueryLambda step]) when method.ContainingType.Name == "Enumerable" =>
                reductions.Aggregate(source, null, step, at),
            ("Aggregate", [Term seed, QueryLambda step]) => reductions.Aggregate(source, seed, step, at),
            ("Aggregate", [Term seed, QueryLambda step, QueryLambda finish]) =>
                finish.Apply(isInOrder: true, reductions.Aggregate(source, seed, step, at)),
            ("ForEach", [QueryLambda action]) => ForEach(source, action),
            ("Any", []) => new ScalarTerm(searches.Any(source.Open(isInOrder: false), _ => Bool(true))),
            ("Any" or "Exists", [QueryLambda test]) =>
                new ScalarTerm(searches.Any(source.Open(isInOrder: true), item => test.Test(true, item))),
            ("All" or "TrueForAll", [QueryLambda test]) =>
                new ScalarTerm(Not(searches.Any(source.Open(isInOrder: true), item => Not(test.Test(true, item))))),
            ("Contains", [ScalarTerm { Operand: { Type.IsOpaque: false } wanted }]) =>
                new ScalarTerm(searches.Contains(source, wanted, at)),
            ("ElementAt", [ScalarTerm { Operand: { Type.IsOpaque: false } index }]) =>
                searches.ElementAt(source, index, at),
            ("First" or "Last", _) => searches.End(source, isLast, (QueryLambda?)rest.FirstOrDefault(), null, at),
            ("FirstOrDefault" or "LastOrDefault" or "Find" or "FindLast", _) =>
                searches.End(source, isLast, rest.FirstOrDefault() as QueryLambda, Default(rest, result, at), at),
            _ => null,
        };
    }

    private static NoTerm ForEach(QueryTerm source, QueryLambda action)
    {
        source.Open(isInOrder: true).ForEach(item => action.Apply(isInOrder: true, item));
        return new NoTerm();
    }

    private static SortKey Key(string name, QueryLambda? selector, Location location) => new(
        selector is { IsIdentity: true } ? null : selector,
        name.EndsWith("Descending", StringComparison.Ordinal) || name == "MaxBy",
        selector?.Location ?? location);

    /// <summary>Returns the default that the last argument gives, or else the type's own.</summary>
    private Term Default(ImmutableArray<object> arguments, ITypeSymbol type, Location location)
    {
        if (arguments.LastOrDefault() is Term given)
        {
            return given;
        }

        Place variable = core.NewResult(type, location);
        if (variable is ChoicePlace && type.AsSequence() is null)
        {
            return new DefaultTerm();
        }

        Term zero = variable is MadePlace ? new DefaultTerm() : core.Conversions.Default(type, location);
        core.Variables.Write(variable, zero, type, location);
        return core.Read(variable);
    }
}
