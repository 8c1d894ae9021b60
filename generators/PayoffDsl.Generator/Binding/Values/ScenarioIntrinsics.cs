using static PayoffDsl.Generator.Binding.Values.CodeBuilder;

namespace PayoffDsl.Generator.Binding.Values;

/// <summary>
/// Binds the members of <c>Scenario</c> and <c>ScenarioWriter</c> to the buffers that a model and a contract share.
/// </summary>
internal sealed class ScenarioIntrinsics(CodeBuilder code, StorageTable storages, Memory memory)
{
    // As in the library's ExerciseLimits.
    private const int MostStates = 8;

    private static readonly BoundStorage DatesStorage =
        new("scenarioDates", DataType.Double, StorageRole.Parameter) { Shared = "Scenario.Dates" };

    public Operand Assets => memory.LoadShared("assets", DataType.Int, "Scenario.Assets");

    public Operand ExtraNormals => memory.LoadShared("extraNormals", DataType.Int, "Scenario.Normals.Length");

    public ViewTerm Dates => memory.Whole(storages.Add(DatesStorage), DateCount);

    private Operand DateCount => memory.LoadShared("dateCount", DataType.Int, "Scenario.Dates.Length");

    /// <summary>Returns the result of a call, or null if the method is not one of them.</summary>
    public Term? Bind(string method, Operand[] x) => (method, x) switch
    {
        ("Spot", [var date]) => Read("Spots", Cell(date, Int(0))),
        ("Spot" or "Variance" or "Skew", [var date, var asset]) => Read(method + "s", Cell(date, asset)),
        ("Discount", [var date]) => Read("Discounts", Date(date)),
        ("InitialSpot", [var asset]) => Read("InitialSpots", Asset(asset)),
        ("Normal", [var index]) => Read("Normals", Checked(index, ExtraNormals, "the contract's ExtraNormals")),
        ("SetSpot", [var date, var asset, var value]) => Write("Spots", Cell(date, asset), value),
        ("SetDiscount", [var date, var value]) => Write("Discounts", Date(date), value),
        ("SetInitialSpot", [var asset, var value]) =>
            WriteIf("ReadsInitialSpots", "InitialSpots", Asset(asset), value),
        ("SetVariance", [var date, var asset, var value]) =>
            WriteIf("WantsVariances", "Variances", Cell(date, asset), value),
        ("SetState", [var date, var index, var value]) => WriteIf("Asks", "States", State(date, index), value),
        ("SetSkew", [var date, var asset, var value]) => Write("Skews", Cell(date, asset), value),
        ("WantsShocks", []) => new ScalarTerm(OfContract("ReadsShocks")),
        ("SetShock", [var date, var value]) => Write("Shocks", Date(date), value),
        ("SetLoading", [var date, var asset, var value]) => Write("Loadings", Cell(date, asset), value),
        ("SetWeighting", [var weight, var added]) => Weigh(weight, added),
        _ => null,
    };

    /// <summary>Binds <c>HolderExercises</c> or <c>IssuerCalls</c>.</summary>
    public ScalarTerm Ask(string method, Operand date, Operand proceeds, ViewTerm state, int site)
    {
        Date(date);
        if (state.Length != Int(0))
        {
            code.For(state.Length, index => code.Emit(null, Op.Ask, [index, memory.ReadAt(state, index)]));
        }

        string party = method == "IssuerCalls" ? "Issuer" : "Holder";
        return new(code.Emit(DataType.Bool, Op.Ask, [date, proceeds], party, site)!);
    }

    public NoTerm Write(string part, Operand position, Operand value)
    {
        code.Emit(null, Op.Store, [Part(part, StorageRole.ScenarioOutput), position, value]);
        return new NoTerm();
    }

    private NoTerm Weigh(Operand weight, Operand added)
    {
        Write("Weighting", Int(0), weight);
        return Write("Weighting", Int(1), added);
    }

    private NoTerm WriteIf(string isWanted, string part, Operand position, Operand value)
    {
        code.If(OfContract(isWanted), () => Write(part, position, value));
        return new NoTerm();
    }

    private Operand OfContract(string flag) => memory.LoadShared("contract" + flag, DataType.Bool, "Contract." + flag);

    private ScalarTerm Read(string part, Operand position) =>
        new(code.Emit(DataType.Double, Op.Load, [Part(part, StorageRole.ScenarioInput), position])!);

    private Literal Part(string part, StorageRole role) =>
        Int(storages.Add(new BoundStorage("scenario" + part, DataType.Double, role) { Shared = "Scenario." + part }));

    private Operand Cell(Operand date, Operand asset) =>
        code.Compute(Op.Add, code.Compute(Op.Multiply, Date(date), Assets), Asset(asset));

    private Operand State(Operand date, Operand index) => code.Compute(
        Op.Add,
        code.Compute(Op.Multiply, Date(date), Int(MostStates)),
        Checked(index, Int(MostStates), "a date's list of states"));

    private Operand Date(Operand date) => Checked(date, DateCount, "the scenario's list of dates");

    private Operand Asset(Operand asset) => Checked(asset, Assets, "the scenario's list of assets");

    private Operand Checked(Operand index, Operand length, string what)
    {
        code.Check(index, length, what);
        return index;
    }
}
