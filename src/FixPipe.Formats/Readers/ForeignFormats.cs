using System.Text;

namespace FixPipe.Formats;

/// <summary>Formats that labs have and FixPipe does not read, known by their first bytes so that a refusal can name them.</summary>
internal static class ForeignFormats
{
    private const string FromR = "In R, load it and save the table with write.csv.";
    private const string FromPandas = "Load it, and save the table as Parquet or CSV.";
    private const string Unpack = "Unpack it; of compressed text, only gzip is read.";

    private static readonly (string[] Starts, string What, string Cure)[] Known =
    [
        (["ARROW1\0", "FEA1\0"], "a Feather (Arrow) table", FromPandas),
        (["RDX2\n", "RDX3\n", "RDA2\n", "RDA3\n"], "R data (.RData)", FromR),
        (["X\n\0\0\0"], "R data (.rds)", FromR),
        (["\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05"], "a Python pickle, which could run code when opened", FromPandas),
        (["$FL2", "$FL3"], "an SPSS data set", "Export it as CSV or xlsx."),
        (["<stata_dta>"], "a Stata data set", "Export it as CSV or xlsx."),
        (["SQLite format 3\0"], "an SQLite database", "Export the table as CSV."),
        (["XDF:"], "a Lab Streaming Layer recording (XDF)", "Load it with pyxdf or load_xdf, and save the stream of gaze as CSV."),
        (["<?xml", "<!DOCTYPE", "<html"], "XML or a web page", "Export the data as CSV, or download the file itself."),
        (["%PDF-"], "a PDF document", "Name the file that holds the data."),
        (["version https://git-lfs"], "a Git LFS pointer, not the data", "Fetch them with git lfs pull."),
        (["BZh91AY&SY"], "compressed with bzip2, as some R data are", Unpack),
        (["\u00FD7zXZ\0"], "compressed with xz, as some R data are", Unpack),
        (["(\u00B5/\u00FD"], "compressed with Zstandard", Unpack),
        (["7z\u00BC\u00AF", "Rar!\x1A"], "an archive", Unpack),
    ];

    public static void Refuse(DataFile file)
    {
        var start = Encoding.Latin1.GetString(file.UnpackedHead[..Math.Min(200, file.UnpackedHead.Length)]);
        var (_, what, cure) = Array.Find(Known, format => format.Starts.Any(magic => start.StartsWith(magic, StringComparison.Ordinal)));
        if (what is not null)
        {
            throw new StepException($"The file is {what}. FixPipe does not read that. {cure}");
        }

        if (string.Concat(start.TrimStart('\u00EF', '\u00BB', '\u00BF').Where(c => !char.IsWhiteSpace(c))) is ['{', '"', ..] or ['[', '{' or '[', ..])
        {
            throw new StepException("The file is JSON. FixPipe does not read that. Convert it to CSV with a row for each sample; "
                + "for Tobii's glasses, export from Pro Lab.");
        }
    }
}
