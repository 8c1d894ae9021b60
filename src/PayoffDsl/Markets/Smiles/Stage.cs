namespace PayoffDsl.Markets.Smiles;

/// <summary>A period with what it is fitted from: its nodes, and each piece's aim.</summary>
internal sealed record Stage(Period Period, Nodes Nodes, double[] Aims, int StartDay, double Stiffness)
{
    /// <summary>Returns the gradients of the last stage's equations, in all the stages' numbers.</summary>
    /// <param name="stages">Stages that follow each other.</param>
    /// <param name="elapsed">The days that the market has aged.</param>
    /// <returns>A row for each equation, laid out as <see cref="FitDraw"/> says.</returns>
    public static double[] Gradients(Stage[] stages, double elapsed)
    {
        double[] draws = Draws(stages, elapsed, []), gradients = new double[draws.Length];
        new ChainedEquations(EquationsOf(stages), LawOf(stages))
            .ValueAndGradientBatch(draws, new double[stages[^1].Aims.Length], gradients);
        return gradients;
    }

    /// <summary>Evaluates its equations.</summary>
    /// <param name="elapsed">The days that the market has aged.</param>
    /// <param name="slopes">Takes their derivatives in the log slopes, a row for each, or is null.</param>
    public double[] Misses(double elapsed, SquareMatrix? slopes)
    {
        double[] strikes = Period.Expiry.Strikes, misses = new double[strikes.Length];
        double[] prices = Quadrature.Prices(Period, Nodes, [.. strikes.Index()], hasSlopes: slopes is not null);
        FitEquations equations = EquationsOf([this]);
        double[] draws = Draws([this], elapsed, slopes is null ? [] : prices);
        int width = draws.Length / misses.Length;
        if (slopes is null)
        {
            for (int row = 0; row < misses.Length; row++)
            {
                misses[row] = equations.Miss(draws.AsSpan(row * width, width), prices[row]);
            }

            return misses;
        }

        double[] gradients = new double[draws.Length];
        new OwnEquations(equations, strikes, Period.Slopes, Period.Levels)
            .ValueAndGradientBatch(draws, misses, gradients);
        for (int row = 0; row < misses.Length; row++)
        {
            for (int piece = 0; piece < misses.Length; piece++)
            {
                slopes[row, piece] = gradients[(row * width) + equations.Draw.LogSlopes + piece];
            }
        }

        return misses;
    }

    /// <summary>Returns the implied volatilities at its expiry, at some log strikes.</summary>
    public double[] Volatilities(double[] strikes)
    {
        (int, double)[] options = Array.ConvertAll(strikes, at => (Period.PieceOf(at - Period.Forward), at));
        double[] prices = Quadrature.Prices(Period, Nodes, options, hasSlopes: false);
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

    private static FitEquations EquationsOf(Stage[] stages)
    {
        int[] inwards = [.. stages.SelectMany(stage => stage.Period.Expiry.Pieces).Select(piece => piece.Inward)];
        Stage last = stages[^1];
        return new(stages.Length, inwards.Length - last.Aims.Length, last.Period.Expiry.Day, inwards, last.Stiffness);
    }

    /// <summary>Returns a draw for each of the last stage's pieces, which ends with its share of the rest.</summary>
    private static double[] Draws(Stage[] stages, double elapsed, double[] rest)
    {
        double[] strikes = stages[^1].Period.Expiry.Strikes, shared =
        [
            elapsed, .. stages.Select(stage => stage.Period.Forward), .. stages.SelectMany(stage => stage.Aims),
            .. stages.SelectMany(stage => stage.Period.Slopes).Select(slope => Math.Log(slope)),
        ];
        int own = rest.Length / strikes.Length, width = FitDraw.Elapsed + shared.Length + own;
        double[] draws = new double[strikes.Length * width];
        for (int row = 0; row < strikes.Length; row++)
        {
            Span<double> draw = draws.AsSpan(row * width, width);
            (draw[FitDraw.Piece], draw[FitDraw.Strike]) = (row, strikes[row]);
            shared.CopyTo(draw[FitDraw.Elapsed..]);
            rest.AsSpan(row * own, own).CopyTo(draw[^own..]);
        }

        return draws;
    }
}
