using MathNet.Numerics.LinearAlgebra;

namespace PayoffDsl.Markets.Smiles;

/// <summary>One asset's local volatility, fitted an expiry at a time.</summary>
internal sealed class Smile
{
    // An expiry that will not settle is tried again with pulls this many times stronger, up to the second.
    private const double Stiffening = 8, Stiffest = 1e6;

    // In volatility, the misses from which one more step ends the rough fit and the last one.
    private const double RoughMiss = 2e-4, LastMiss = 3e-7;

    // The nodes are placed again while a fit needs this many times more of them.
    private const double MoreNodes = 1.15;
    private const int MostPlacings = 5;

    // In days, the periods past the last expiry. They end on dates that stay as the market ages.
    private static readonly int[] LaterPeriods = [365, 730, 1461];

    private readonly Stage[] stages;
    private readonly List<Period> periods = [];

    private Smile(Expiry[] expiries, double[] given, Stage[] stages) =>
        (Expiries, Given, this.stages, Draw) = (expiries, given, stages, DrawOf(expiries));

    public Expiry[] Expiries { get; }

    /// <summary>What it was fitted to, in the order of a <see cref="FitDraw"/>.</summary>
    public double[] Given { get; }

    public FitDraw Draw { get; }

    /// <summary>For each piece, and then each past the last expiry, its slope's derivatives in what is given.</summary>
    public double[][] Sensitivities => field ??= [.. Differentiate(), .. LaterPieces.Select(DifferentiateLater)];

    /// <summary>The pieces of the last expiry that the periods after it follow.</summary>
    private int[] LaterPieces =>
        [.. Expiries[^1].Pieces.Index().Where(each => each.Item.Inward == 0).Select(each => each.Index)];

    private Extension Extension => new(Array.ConvertAll(LaterPieces, piece => Expiries[^1].Strikes[piece]));

    public static FitDraw DrawOf(Expiry[] expiries) => new(expiries.Length, expiries.Sum(each => each.Pieces.Length));

    /// <summary>Fits the expiries.</summary>
    /// <param name="expiries">Their pieces.</param>
    /// <param name="given">The days elapsed, each expiry's log forward and each piece's aim.</param>
    /// <param name="near">A fit to nearly the same numbers, to start from.</param>
    /// <param name="failure">Given an expiry that cannot be fitted, returns what to throw.</param>
    public static Smile Fit(Expiry[] expiries, double[] given, Smile? near, Func<Expiry, Exception> failure)
    {
        var stages = new Stage[expiries.Length];
        foreach (Expiry expiry in expiries)
        {
            Stage? before = expiry.Number == 0 ? null : stages[expiry.Number - 1], like = near?.stages[expiry.Number];
            double[] aims = given.AsSpan(1 + expiries.Length + expiry.FirstPiece, expiry.Pieces.Length).ToArray();
            double forward = given[1 + expiry.Number], start = before?.Period.End ?? Clock.Years(given[0]);
            var guess = new Period(
                expiry, start, expiry.Day, like?.Period.Slopes ?? Guess(expiry, aims, forward), forward);
            var first = new Stage(
                guess,
                NodesAfter(before, guess, isRough: true),
                aims,
                before?.Period.Expiry.Day ?? 0,
                like?.Stiffness ?? 1);
            stages[expiry.Number] = Settle(first, before, given[0]) ?? throw failure(expiry);
        }

        return new Smile(expiries, given, stages);
    }

    /// <summary>Returns the periods up to a time.</summary>
    public Period[] Until(double time)
    {
        lock (periods)
        {
            while (periods.Count == 0 || periods[^1].End < time)
            {
                periods.Add(periods.Count < stages.Length ? stages[periods.Count].Period : After(periods[^1]));
            }

            return [.. periods.Where((period, i) => i == 0 || period.Start < time)];
        }
    }

    /// <summary>Returns the implied volatilities at an expiry, at some log strikes.</summary>
    public double[] Volatilities(Expiry expiry, double[] strikes) => stages[expiry.Number].Volatilities(strikes);

    private static Nodes NodesAfter(Stage? before, Period period, bool isRough) =>
        before?.Nodes.Through(before.Period, period, isRough) ?? Nodes.Today(period);

    /// <summary>Most steps are taken on a few nodes. The last are on nodes that suit the slopes found.</summary>
    private static Stage? Settle(Stage first, Stage? before, double elapsed)
    {
        for (; first.Stiffness <= Stiffest; first = first with { Stiffness = first.Stiffness * Stiffening })
        {
            var solver = new StageSolver(first.Aims.Length, elapsed);
            Stage rough = solver.Solve(first, RoughMiss) ?? first;
            Stage? solved = rough;
            for (int round = 0; solved is not null && round < MostPlacings; round++)
            {
                Nodes suited = NodesAfter(before, solved.Period, isRough: false);
                if (round > 0 && !suited.IsThinned && suited.Logs.Length <= MoreNodes * solved.Nodes.Logs.Length)
                {
                    return solved;
                }

                solved = suited.IsThinned ? null : solver.Solve(solved with { Nodes = suited }, LastMiss);
            }
        }

        return null;
    }

    /// <summary>Doubles the quotes' skew about the money.</summary>
    private static double[] Guess(Expiry expiry, double[] aims, double forward)
    {
        int[] quoted = [.. Enumerable.Range(0, aims.Length).Where(piece => expiry.Pieces[piece].Inward == 0)];
        double middle = aims[quoted.MinBy(piece => Math.Abs(expiry.Pieces[piece].Strike - forward))];
        return
        [
            .. aims.Select((_, piece) => aims[Math.Clamp(piece, quoted[0], quoted[^1])])
                .Select(aim => Math.Exp(aim + Math.Clamp(aim - middle, -1, 1))),
        ];
    }

    private Period After(Period last)
    {
        int before = periods.Count - stages.Length;
        int endDay = last.EndDay + LaterPeriods[Math.Min(before, LaterPeriods.Length - 1)];
        Piece[] pieces = Array.ConvertAll(LaterPieces, piece => Expiries[^1].Pieces[piece]);
        Expiry expiry = before > 0 ? last.Expiry : new(Expiries.Length, endDay, Draw.Pieces, pieces);
        double[] slopes = Array.ConvertAll(LaterPieces, piece => Extension.Evaluate(LaterDraw(piece)));
        return new(expiry, last.End, endDay, slopes, last.Forward);
    }

    private double[] LaterDraw(int piece) =>
        [Array.IndexOf(LaterPieces, piece), .. PlacesOfLaterDraw().Select(place => Given[place])];

    private IEnumerable<int> PlacesOfLaterDraw() =>
        LaterPieces.Select(piece => 1 + Expiries.Length + Expiries[^1].FirstPiece + piece).Prepend(Expiries.Length);

    private double[] DifferentiateLater(int piece)
    {
        double[] gradient = new double[Extension.Dimension], row = new double[Given.Length];
        Extension.ValueAndGradient(LaterDraw(piece), gradient);
        foreach ((int place, double slope) in PlacesOfLaterDraw().Zip(gradient[Extension.Forward..]))
        {
            row[place] = slope;
        }

        return row;
    }

    /// <summary>By the implicit function theorem: the slopes move so that the equations stay met.</summary>
    private double[][] Differentiate()
    {
        Matrix<double> moves = Matrix<double>.Build.Dense(Draw.Pieces, Given.Length);
        foreach (Expiry expiry in Expiries)
        {
            (int first, int count) = (expiry.FirstPiece, expiry.Pieces.Length);
            var draw = new FitDraw(expiry.Number + 1, first + count);
            double[] gradients = Stage.Gradients(stages[..draw.Periods], Given[0]);
            Matrix<double> Block(int column, int columns) =>
                Matrix<double>.Build.Dense(count, columns, (row, i) => gradients[(row * draw.Length) + column + i]);
            Matrix<double> direct = Matrix<double>.Build.Dense(count, Given.Length);
            direct.SetSubMatrix(0, 0, Block(FitDraw.Elapsed, 1 + draw.Periods));
            direct.SetSubMatrix(0, 1 + Draw.Periods, Block(draw.Aims, draw.Pieces));
            if (first > 0)
            {
                direct += Block(draw.LogSlopes, first) * moves.SubMatrix(0, first, 0, Given.Length);
            }

            moves.SetSubMatrix(first, 0, -Block(draw.LogSlopes + first, count).Solve(direct));
        }

        IEnumerable<double> slopes = stages.SelectMany(stage => stage.Period.Slopes);
        return [.. slopes.Zip(moves.ToRowArrays(), (slope, row) => Vectors.Scaled(slope, row))];
    }
}
