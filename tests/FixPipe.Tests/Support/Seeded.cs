using CsCheck;

namespace FixPipe.Tests.Support;

/// <summary>Checks a property on the same cases in every run. CsCheck's own seed fixes only the first case.</summary>
internal static class Seeded
{
    public static void ForEach<T>(this Gen<T> cases, Action<T> check, int count = 100)
    {
        for (var i = 0; i < count; i++)
        {
            cases.Sample(check, seed: new PCG(1, (ulong)i).ToString(), iter: 1, threads: 1);
        }
    }

    public static void ForEach<T1, T2>(this Gen<(T1, T2)> cases, Action<T1, T2> check, int count = 100) =>
        cases.ForEach(c => check(c.Item1, c.Item2), count);

    public static void ForEach<T1, T2, T3>(this Gen<(T1, T2, T3)> cases, Action<T1, T2, T3> check, int count = 100) =>
        cases.ForEach(c => check(c.Item1, c.Item2, c.Item3), count);

    public static void ForEach<T1, T2, T3, T4>(this Gen<(T1, T2, T3, T4)> cases, Action<T1, T2, T3, T4> check, int count = 100) =>
        cases.ForEach(c => check(c.Item1, c.Item2, c.Item3, c.Item4), count);
}
