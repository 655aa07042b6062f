using System.Security.Cryptography;
using System.Text;

namespace FixPipe.Core;

internal static class ShortName
{
    /// <summary>Forty hex digits for any text, the same in every release.</summary>
    public static string Of(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 20);
}
