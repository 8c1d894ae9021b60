using System.Runtime.InteropServices;

namespace PayoffDsl.Generator.Tests.Models;

/// <summary>
/// Runs a model's kernel on several groups in one call, and compares each path with the model's and the contract's own
/// methods and their differences. The library gives only its own models more than one group at a time, so this calls
/// the kernel directly.
/// </summary>
internal sealed class ModelComparison
{
    private const int Groups = 5;
    private const double Step = 1e-6;

    private static readonly double[] ModelArguments = [1.1, 0.07, 0.3], ContractArguments = [0.9, 1.2];

    private readonly Type modelType, contractType;
    private readonly IPayoff payoff;
    private readonly ModelKernel kernel;
    private readonly int n;
    private readonly Lanes[] draws;

    /// <param name="modelType">A model of <see cref="ModelPrograms"/>.</param>
    /// <param name="contractType">One of its contracts.</param>
    /// <param name="firstSign">
    /// The sign of every normal in the first group, so that it skips whole branches. The second has the other sign.
    /// </param>
    public ModelComparison(Type modelType, Type contractType, int firstSign)
    {
        (this.modelType, this.contractType) = (modelType, contractType);
        var recorder = new KernelRecorder(Create<IModel>(modelType, ModelArguments));
        payoff = Create<IContract>(contractType, ContractArguments).Under(recorder);
        (kernel, n) = (recorder.Kernel, payoff.Dimension);

        var random = new Random(5);
        double Draw(int group) =>
            group < 2 ? firstSign * (1 - (2 * group)) * (0.6 + random.NextDouble()) : (3 * random.NextDouble()) - 1.5;
        Lanes Column(int i) => Vector512.Create([.. Enumerable.Range(0, Lanes.Count).Select(_ => Draw(i / n))]);
        draws = [.. Enumerable.Range(0, Groups * n).Select(Column)];
    }

    private static IEnumerable<(int Group, int Lane)> Paths =>
        Enumerable.Range(0, Groups * Lanes.Count).Select(path => Math.DivRem(path, Lanes.Count));

    public void CheckValues()
    {
        Lanes[] values = StartCall();
        kernel.Evaluate(draws, values);
        AssertOwnValues(values);
    }

    public void CheckGradients()
    {
        Lanes[] values = StartCall(), gradients = [.. draws.Select(_ => Vector512.Create(double.NaN))];
        kernel.Differentiate(draws, values, gradients);
        AssertOwnValues(values);
        foreach ((int group, int lane) in Paths)
        {
            for (int i = 0; i < n; i++)
            {
                double expected = Slope(by => payoff.Evaluate(Moved(Row(group, lane), i, by)));
                Assert.Equal(expected, gradients[(group * n) + i][lane], 1e-7);
            }
        }
    }

    public void CheckGreeks()
    {
        Lanes[] values = StartCall();
        Lanes[] weights = [.. Enumerable.Range(1, Groups).Select(group => Vector512.CreateSequence(0.2 * group, 0.1))];
        kernel.AccumulateGreeks(draws, weights, values);
        AssertOwnValues(values);

        Lanes[] ofModel = new Lanes[ModelArguments.Length], ofContract = new Lanes[ContractArguments.Length];
        kernel.CollectGreeks(ofModel);
        kernel.Contract.CollectGreeks(ofContract);
        for (int i = 0; i < ofModel.Length; i++)
        {
            AssertGreek(by => Under(Moved(ModelArguments, i, by), ContractArguments), weights, ofModel[i]);
        }

        for (int i = 0; i < ofContract.Length; i++)
        {
            AssertGreek(by => Under(ModelArguments, Moved(ContractArguments, i, by)), weights, ofContract[i]);
        }
    }

    private static T Create<T>(Type type, double[] arguments) =>
        (T)Activator.CreateInstance(type, [.. arguments.Cast<object>()]);

    private static double[] Moved(double[] numbers, int index, double by) =>
        [.. numbers.Select((number, i) => i == index ? number + by : number)];

    private static double Slope(Func<double, double> moved) => (moved(Step) - moved(-Step)) / (2 * Step);

    private IPayoff Under(double[] model, double[] contract) =>
        Create<IContract>(contractType, contract).Under(Create<IModel>(modelType, model));

    private double[] Row(int group, int lane) => [.. draws.Skip(group * n).Take(n).Select(column => column[lane])];

    /// <summary>Spoils the scenario, so that no call can lean on the last, and returns room for the values.</summary>
    private Lanes[] StartCall()
    {
        ScenarioBuffers scenario = kernel.Scenario;
        KernelArray[] parts = [scenario.Spots, scenario.Discounts, scenario.Variances, scenario.InitialSpots];
        foreach (KernelArray part in parts)
        {
            MemoryMarshal.Cast<Lanes, double>(part.Items<Lanes>()).Fill(double.NaN);
        }

        return new Lanes[Groups];
    }

    private void AssertOwnValues(Lanes[] values)
    {
        foreach ((int group, int lane) in Paths)
        {
            Assert.Equal(payoff.Evaluate(Row(group, lane)), values[group][lane], 1e-12);
        }
    }

    private void AssertGreek(Func<double, IPayoff> moved, Lanes[] weights, Lanes sums)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            double WeightedSum(IPayoff other) =>
                Enumerable.Range(0, Groups).Sum(group => weights[group][lane] * other.Evaluate(Row(group, lane)));
            Assert.Equal(Slope(by => WeightedSum(moved(by))), sums[lane], 1e-6);
        }
    }

    /// <summary>Stands in for a model, and keeps the kernel that the library asks it for.</summary>
    private sealed class KernelRecorder(IModel model) : IModel
    {
        public ModelKernel Kernel { get; private set; }

        public int Assets => model.Assets;

        public int Dimension(ReadOnlySpan<double> dates) => model.Dimension(dates);

        public void Simulate(ReadOnlySpan<double> dates, ReadOnlySpan<double> z, ScenarioWriter scenario) =>
            model.Simulate(dates, z, scenario);

        public ModelKernel PrepareKernel(ModelKernel reused, ContractKernel contract, int dimension) =>
            Kernel = model.PrepareKernel(reused, contract, dimension);
    }
}
