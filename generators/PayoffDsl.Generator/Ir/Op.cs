namespace PayoffDsl.Generator.Ir;

/// <summary>What an instruction does. The order matters: <see cref="OpTraits"/> tests ranges of it.</summary>
internal enum Op
{
    // Operators, with the meaning that C# gives them for their operands' type.
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Negate,
    And,
    Or,
    Xor,
    Not,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    ToDouble,
    ToInt,
    Select,

    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    IsNaN,

    /// <summary>The function of <see cref="MathFunction"/> that the instruction's text names.</summary>
    Function,

    /// <summary>Adds two adjoints. Unlike <see cref="Add"/>, it may drop a zero whatever its sign.</summary>
    Accumulate,

    /// <summary>Multiplies an adjoint by a factor that is taken to be finite.</summary>
    Scale,

    /// <summary>As <see cref="Scale"/>, but a zero adjoint gives zero even if the factor is NaN or infinite.</summary>
    Chain,

    /// <summary>As <see cref="Chain"/>, and a zero factor gives zero too.</summary>
    StrictChain,

    /// <summary>The weight of the path, in a routine that accumulates Greeks.</summary>
    Weight,

    /// <summary>Calls a member that has no source. The text is a format string for the operands.</summary>
    External,

    /// <summary>As <see cref="External"/>, for an operation on an opaque type.</summary>
    Foreign,

    /// <summary>Reads the storage, at the index that is its operand unless the storage is a single value.</summary>
    Load,

    /// <summary>
    /// As <see cref="Load"/>, but gives zero out of range. A <see cref="Check"/> stays where the read was.
    /// </summary>
    ReadAhead,

    /// <summary>The length of the storage.</summary>
    Length,

    /// <summary>Takes the last value off the storage.</summary>
    Pop,

    /// <summary>Writes the last operand to the storage, at the index before it if there is one.</summary>
    Store,

    /// <summary>As <see cref="Store"/>, but adds.</summary>
    AddTo,

    /// <summary>Appends its operand to the storage.</summary>
    Push,

    /// <summary>Gives the storage a length, and fills it with zeros.</summary>
    Allocate,

    /// <summary>Makes the storage at least this long, and keeps what it holds.</summary>
    Reserve,

    /// <summary>
    /// Appends this many elements to the storage. Until the next such instruction, indices refer to them.
    /// </summary>
    Extend,

    /// <summary>
    /// Takes this many elements off the end of the storage. Until the next such instruction, indices refer to them.
    /// </summary>
    Retract,

    /// <summary>Sets the elements from this one on to zero.</summary>
    ClearFrom,

    /// <summary>Sets this many elements at the start of the storage to zero.</summary>
    Clear,

    /// <summary>
    /// Throws unless the first operand is an index into the second. The text says what is indexed. A further operand
    /// says where the check applies.
    /// </summary>
    Check,

    /// <summary>
    /// Throws the exception that the text creates, unless the operand holds. A further one says where it must.
    /// </summary>
    Require,

    /// <summary>
    /// Has the contract pay the scenario that a model has written. The text names the method to call.
    /// </summary>
    Pay,

    /// <summary>
    /// Asks whether the party that the text names stops a contract. With no result, it hands over one number of state
    /// for the next such question.
    /// </summary>
    Ask,

    /// <summary>
    /// Logs a decision's margin and its outcome, which are its operands, and gives the outcome to go on with. The text
    /// names the log's method.
    /// </summary>
    Decide,

    /// <summary>The adjoint that the log gives to the margin of the decision just made.</summary>
    MarginSeed,

    /// <summary>Marks a value as one of a contract's dates, whose adjoint comes from the model.</summary>
    Date,

    /// <summary>Gives the routine's value.</summary>
    Result,

    /// <summary>A line of comment in the generated code.</summary>
    Comment,

    /// <summary>Gives a variable the value of its operand. It exists only before the IR is built.</summary>
    Copy,
}
