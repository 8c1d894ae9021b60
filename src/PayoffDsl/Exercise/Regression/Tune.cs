namespace PayoffDsl.Exercise.Regression;
internal static class Tune { public static double Get(string n, double d) => Environment.GetEnvironmentVariable(n) is { } v ? double.Parse(v, System.Globalization.CultureInfo.InvariantCulture) : d; }
