namespace PayoffDsl.Cli;

/// <summary>`payoff optimize`.</summary>
internal static class OptimizeCommand
{
    public static ExitCode Run(Request request)
    {
        PricingOptions pricing = request.ReadPricingOptions();
        AnnealingOptions options = request.Get(Options.Paper) ? AnnealingOptions.Paper : new AnnealingOptions();
        options = options with
        {
            Seed = pricing.Seed,
            Iterations = (int?)request.Integer(Options.Iterations, 1, int.MaxValue) ?? options.Iterations,
        };
        using OutputFile? output = request.CreateOutput(Options.Save);
        Product product = request.LoadProduct();
        IPayoff payoff = product.Create();

        AnnealingResult found;
        using (var progress = new ProgressBar("Searching") { Iterations = options.Iterations })
        {
            try
            {
                found = Annealer.Optimize(payoff, options, progress, request.Cancellation);
            }
            catch (OperationCanceledException) when (progress.Search is { } soFar)
            {
                PrintInterrupted(request, soFar);
                return ExitCode.Interrupted;
            }
            catch (ArgumentException error) when (error.ParamName == "dimension" && request.Get(Options.Paper))
            {
                throw new NotSupportedException($"{error.Message} Leave out --paper.");
            }
        }

        if (output is not null)
        {
            Save(found.Antithetic, output);
            Terminal.Note($"Saved the matrix to {request.Get(Options.Save)}.");
        }

        PricingOptions paired = pricing with { Method = Method.Antithetic(found.Antithetic) };
        var run = WatchedRun.Of(product.Name, payoff, paired, withGreeks: false, request.Cancellation);
        Valuation valuation = run.Valuation with { Remarks = [.. Remark.Of(found.Notices), .. run.Valuation.Remarks] };
        if (request.WantsJson)
        {
            Json.Print(json =>
            {
                json.WriteValuation(valuation);
                json.WriteNumber("dimension", payoff.Dimension);
                json.WriteFigure("variance", found.Variance);
                json.WriteFigure("crudeVariance", found.CrudeVariance);
                json.WriteFigure("mirrorVariance", found.MirrorVariance);
                json.WriteFigure("varianceBound", found.VarianceBound);
                json.WriteInterruption(run.WasInterrupted);
            });
        }
        else if (output?.Stream != Terminal.OutStream)
        {
            string pairs = Figures.Count(valuation.Estimate.Samples, "pair");
            Terminal.Print($"{product.Name}: {Figures.Price(valuation.Estimate)}, from {pairs}");
            Terminal.Print();
            Variances(found).Print();
        }

        Terminal.Warn(valuation.Warnings);
        return run.ExitCode;
    }

    private static Table Variances(AnnealingResult found)
    {
        var table = new Table("lrr", "Sample", "Variance", "Share of crude");
        void Add(string name, double variance) =>
            table.Add(
                name,
                Figures.Variance(variance),
                found.CrudeVariance > 0 ? Invariant($"{variance / found.CrudeVariance:F3}") : "");
        Add("One draw", found.CrudeVariance);
        Add("Pair by -I", found.MirrorVariance);
        Add("Pair by the matrix found", found.Variance);
        Add("Bound for any pairing", found.VarianceBound);
        return table;
    }

    /// <summary>The library saves to a path, and the output may be a link or a pipe.</summary>
    private static void Save(Antithetic matrix, OutputFile output)
    {
        string scratch = Path.GetTempFileName();
        try
        {
            matrix.Save(scratch);
            using FileStream saved = File.OpenRead(scratch);
            saved.CopyTo(output.Stream);
            output.Commit();
        }
        finally
        {
            File.Delete(scratch);
        }
    }

    private static void PrintInterrupted(Request request, AnnealingProgress soFar)
    {
        Terminal.Note("Interrupted, so no matrix was saved.");
        if (!request.WantsJson)
        {
            string steps = Figures.Count(soFar.Iteration, "step");
            Terminal.Print($"The variance of a pair was about {Figures.Variance(soFar.Variance)} after {steps}.");
            return;
        }

        Json.Print(json =>
        {
            json.WriteValuation(null);
            json.WriteFigure("variance", soFar.Variance);
            json.WriteInterruption(true);
        });
    }
}
