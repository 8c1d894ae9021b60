namespace PayoffDsl.Generator.Diagnostics;

/// <summary>Every error that the generator reports. docs/diagnostics.md has a row and an example for each.</summary>
internal static class Rules
{
    private const string Category = "PayoffDsl";

    public static readonly DiagnosticDescriptor NotPartial = new(
        "PAY001", "The type must be partial",
        "'{0}' must be partial, so that the generated code can join it. Add the 'partial' modifier.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor UnsuitableType = new(
        "PAY002", "The type cannot be a payoff or a model",
        "'{0}' cannot be compiled, because it is {1}. "
            + "Declare it as an ordinary partial struct, record struct, class or record.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor MissingMember = new(
        "PAY003", "A required member is missing",
        "'{0}' lacks a member that it needs. Add {1}.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor MemberClash = new(
        "PAY004", "A member clashes with a generated one",
        "The generator writes '{0}' itself. Remove this member, or rename it.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Unsupported = new(
        "PAY005", "The construct is not in the payoff language",
        "A payoff cannot use {0}. {1}.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Recursion = new(
        "PAY006", "Helpers cannot be recursive",
        "'{0}' calls itself, directly or through other helpers, so it cannot be inlined. Write it as a loop.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Linq = new(
        "PAY007", "This use of LINQ cannot be compiled",
        "A query cannot use {0}. {1}.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor SharedState = new(
        "PAY008", "Paths cannot share mutable state",
        "Paths run side by side and on many threads, so a payoff cannot {0}. {1}.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Randomness = new(
        "PAY009", "A payoff must depend only on its draws and parameters",
        "'{0}' may give another result each time, so a seed would not fix the price. {1}.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor SideEffect = new(
        "PAY010", "A payoff cannot do input or output",
        "'{0}' does input or output, or is called only for its effect. "
            + "Call it outside the payoff, and pass in what the payoff needs as a parameter.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor NoSource = new(
        "PAY011", "A helper with no source cannot depend on the path",
        "'{0}' cannot be vectorised or differentiated, because its source is not in this project. "
            + "Pass it only values that are the same on every path, or {1}.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor TypeVaries = new(
        "PAY012", "A value of this type cannot depend on the path",
        "A value of type '{0}' cannot depend on the path. Use double, int, bool, an enum or a tuple of them.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Overridable = new(
        "PAY013", "The member may be overridden",
        "A derived type could override '{0}', and the generated code would not follow it. "
            + "Seal the class, or make the member non-virtual.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor LengthVaries = new(
        "PAY014", "An array's length cannot depend on the path",
        "The length of this array depends on the path. "
            + "Give it the greatest length that any path needs, and count the elements in use.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Inaccessible = new(
        "PAY015", "Generated code cannot reach a type or member",
        "The generated code needs '{0}', but cannot name it. "
            + "Make it internal or public, and not a type parameter or a file-local type.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor TooLarge = new(
        "PAY016", "The payoff is past a limit",
        "'{0}' is too large to compile: {1}. Replace repeated or deeply nested code with a loop over an array.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Fault = new(
        "PAY017", "The generator failed",
        "The generator failed on '{0}': {1}. "
            + "This is a fault in PayoffDsl, so please report it with the payoff's source.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor ProjectSetting = new(
        "PAY018", "The project's settings do not allow the generated code",
        "The generated code needs {0}. {1}.",
        Category, DiagnosticSeverity.Error, true);

    public static readonly DiagnosticDescriptor Unresolved = new(
        "PAY019", "A payoff cannot use code that another generator writes",
        "'{0}' uses code that a source generator writes, and generators cannot see each other's output ({1}). "
            + "Pass its result in as a parameter, or move that code to a project that this one references.",
        Category, DiagnosticSeverity.Error, true);

    /// <summary>The second way out of <see cref="NoSource"/>, which depends on what was called.</summary>
    public static string InsteadOf(string member) => member[(member.LastIndexOf('.') + 1)..] switch
    {
        "Invoke" => "replace the delegate with an interface, and implement that in this project",
        "Evaluate" => "copy its code here. A compiled contract may be called if a field or a list stores it",
        _ => "write a method in this project that does the same",
    };
}
