namespace PayoffDsl.Markets.Smiles;

/// <summary>A period with what it is fitted from: its nodes, and each piece's aim.</summary>
internal sealed record Stage(Period Period, Nodes Nodes, double[] Aims, int StartDay, double Stiffness)
{
    /// <summary>Evaluates the last stage's equations, each as a function of all the stages' numbers.</summary>
    /// <param name="stages">Stages that follow each other.</param>
    /// <param name="elapsed">The days that the market has aged.</param>
    /// <param name="gradients">
    /// Takes a row for each equation, laid out as <see cref="FitDraw"/> says, or is empty.
    /// </param>
    public static double[] Equations(Stage[] stages, double elapsed, Span<double> gradients)
    {
        Piece[] pieces = stages[^1].Period.Expiry.Pieces;
        double[] draws = Draws(stages, elapsed, [.. pieces.Select((piece, i) => (i, piece.Strike))]);
        double[] values = new double[pieces.Length];
        var equations = new FitEquations(
            LawOf(stages),
            [.. stages.SelectMany(stage => stage.Period.Expiry.Pieces).Select(piece => piece.Inward)],
            stages[^1].Stiffness);
        IPayoff compiled = stages.Length == 1 ? new OwnEquations(equations) : new ChainedEquations(equations);
        if (gradients.IsEmpty)
        {
            compiled.EvaluateBatch(draws, values);
        }
        else
        {
            compiled.ValueAndGradientBatch(draws, values, gradients);
        }

        return values;
    }

    /// <summary>Returns the implied volatilities at its expiry, at some log strikes.</summary>
    public double[] Volatilities(double[] strikes)
    {
        double[] prices = new double[strikes.Length];
        double[] draws = Draws([this], 0, Array.ConvertAll(strikes, at => (Period.PieceOf(at - Period.Forward), at)));
        new OptionPrices(LawOf([this])).EvaluateBatch(draws, prices);
        double root = Math.Sqrt(Period.End);
        return [.. strikes.Zip(prices, (at, price) => Black.Deviation(at - Period.Forward, price) / root)];
    }

    public Stage With(double[] slopes)
    {
        var period = new Period(Period.Expiry, Period.Start, Period.EndDay, slopes, Period.Forward);
        return this with { Period = period, Nodes = Nodes.Under(period) };
    }

    private static Law LawOf(Stage[] stages)
    {
        double[] All(Func<Stage, double[]> part) => [.. stages.SelectMany(part)];
        int[] Starts(Func<Stage, int> count) =>
            [.. Enumerable.Range(0, stages.Length + 1).Select(n => stages[..n].Sum(count))];
        return new(
            [stages[0].StartDay, .. stages.Select(stage => stage.Period.Expiry.Day)],
            Starts(stage => stage.Aims.Length),
            All(stage => stage.Period.Expiry.Strikes),
            Starts(stage => stage.Nodes.Logs.Length),
            new Nodes(
                All(stage => stage.Nodes.Points),
                All(stage => stage.Nodes.Widths),
                All(stage => stage.Nodes.Logs),
                All(stage => stage.Nodes.Masses),
                All(stage => stage.Nodes.Motions)));
    }

    private static double[] Draws(Stage[] stages, double elapsed, (int Piece, double Strike)[] rows)
    {
        double[] shared =
        [
            elapsed, .. stages.Select(stage => stage.Period.Forward), .. stages.SelectMany(stage => stage.Aims),
            .. stages.SelectMany(stage => stage.Period.Slopes).Select(slope => Math.Log(slope)),
        ];
        return [.. rows.SelectMany(row => (double[])[row.Piece, row.Strike, .. shared])];
    }
}
