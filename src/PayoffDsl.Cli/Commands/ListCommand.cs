using System.Text.Json;

namespace PayoffDsl.Cli;

/// <summary>`payoff list`.</summary>
internal static class ListCommand
{
    private static readonly Dictionary<string, Setting> Nothing = [];

    public static ExitCode Run(Request request)
    {
        IEnumerable<Type> types = request.File is null
            ? Catalogue.ShippedTypes.OrderBy(type => type.Name, StringComparer.Ordinal)
            : new Catalogue(request.File).OwnTypes;
        Blueprint[] payoffs = [.. types.Where(Catalogue.IsPayoff).Select(type => new Blueprint(type))];
        Blueprint[] models =
            [.. types.Where(Catalogue.IsModel).Select(type => new Blueprint(type, Product.ModelPrefix))];
        if (request.WantsJson)
        {
            Json.Print(json =>
            {
                json.WriteObjects("payoffs", payoffs, payoff => Write(json, payoff));
                json.WriteObjects("models", models, model => Write(json, model));
            });
            return ExitCode.Success;
        }

        Print("Payoffs", [.. payoffs.Where(payoff => !Catalogue.IsContract(payoff.Type))]);
        Print("Contracts, which need --model", [.. payoffs.Where(payoff => Catalogue.IsContract(payoff.Type))]);
        Print("Models", models);
        return ExitCode.Success;
    }

    private static void Write(Utf8JsonWriter json, Blueprint blueprint)
    {
        json.WriteString("name", blueprint.Type.Name);
        json.WriteObjects("forms", blueprint.Forms, form => json.WriteParameters(ParameterRow.Of(form, Nothing)));
    }

    private static void Print(string heading, Blueprint[] blueprints)
    {
        if (blueprints.Length > 0)
        {
            Terminal.Print(Terminal.Bold(heading));
            Terminal.Print();
        }

        foreach (Blueprint blueprint in blueprints)
        {
            Terminal.Print("  " + Terminal.Bold(blueprint.Type.Name));
            var table = new Table("lll");
            foreach (Form form in blueprint.Forms)
            {
                if (table.Rows.Count > 0)
                {
                    table.Add("or");
                }

                table.Rows.AddRange(ParameterRow.Of(form, Nothing).Select(
                    row => new[] { "  " + row.Name, row.Type, row.Value is null ? "" : $"= {row.Value}" }));
            }

            table.Print("  ");
            Terminal.Print();
        }
    }
}
