using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace PayoffDsl.Kernels;

/// <summary>
/// Finds the objects that unseen code can reach from those that it is given, such as a market inside a lambda. No
/// declaration shows that, so this is the library's one use of reflection.
/// </summary>
[UnconditionalSuppressMessage("Trimming", "IL2026", Justification = Trimmed)]
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Trimmed)]
[UnconditionalSuppressMessage("Trimming", "IL2075", Justification = Trimmed)]
internal sealed class ObjectReach
{
    private const string Trimmed = "With no metadata the search only finds less, as the manual says.";

    // Past this, it is searching the whole program and not a payoff's data.
    private const int MostObjects = 100_000;

    private const BindingFlags Own =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private readonly Dictionary<object, string> reasons = new(ReferenceEqualityComparer.Instance);

    public IEnumerable<object> Objects => reasons.Keys;

    public string? ReasonFor(object target) => reasons.GetValueOrDefault(target);

    public void Add(object? start, string reason)
    {
        var pending = new Queue<object?>([start]);
        while (reasons.Count < MostObjects && pending.TryDequeue(out object? next))
        {
            if (next is not (null or IConvertible or MemberInfo or Pointer) && reasons.TryAdd(next, reason))
            {
                foreach (object? part in PartsOf(next))
                {
                    pending.Enqueue(part);
                }
            }
        }
    }

    private static IEnumerable<object?> PartsOf(object whole) => whole switch
    {
        Delegate calls => calls.GetInvocationList().SelectMany(Captured),
        Array array => array.GetType().GetElementType()!.IsPrimitive ? [] : array.Cast<object?>(),
        _ => FieldsOf(whole.GetType()).Select(field => field.GetValue(whole)),
    };

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) => type is null
        ? []
        : type.GetFields(Own).Where(field => !field.FieldType.IsPrimitive).Concat(FieldsOf(type.BaseType));

    /// <summary>The lambdas of a scope share one object for all they capture, so this one's code is read.</summary>
    private static IEnumerable<object?> Captured(Delegate call)
    {
        if (!RuntimeFeature.IsDynamicCodeSupported || !IsClosure(call.Target))
        {
            return [call.Target];
        }

        List<MethodInfo> methods = [call.Method];
        bool IsUsed(MemberInfo member) => methods.Select(method => method.GetMethodBody()?.GetILAsByteArray())
            .Any(code => code.AsSpan().IndexOf(BitConverter.GetBytes(member.MetadataToken)) >= 0);
        IEnumerable<object?> UsedIn(object closure)
        {
            while (closure.GetType().GetMethods(Own).Except(methods).FirstOrDefault(IsUsed) is { } called)
            {
                methods.Add(called);
            }

            return FieldsOf(closure.GetType()).Where(IsUsed).Select(field => field.GetValue(closure))
                .SelectMany(value => IsClosure(value) ? UsedIn(value) : [value]);
        }

        return UsedIn(call.Target);
    }

    private static bool IsClosure([NotNullWhen(true)] object? target) =>
        target?.GetType() is { IsGenericType: false } type && type.Name.Contains("__DisplayClass");
}
